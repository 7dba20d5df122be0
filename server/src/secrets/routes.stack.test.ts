import { apiClient, until } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { followRoom, join } from '../rooms/room-client.fixture';
import { openLiveRoom } from '../rules/live-room.fixture';

const api = apiClient();
const SCHEMA = `CREATE TABLE t (n INT) WITH (
  'connector' = 'jdbc', 'url' = 'jdbc:mysql://ann:hunter2@db.test/a', 'table-name' = 't')`;

test('after masking, nothing that a guest can open holds a secret', async () => {
  const room = await openLiveRoom({ schema: SCHEMA, query: 'SELECT 1' });
  const { id: roomId, path, editToken, viewToken } = room;
  const asGuest = async (rest) => (await api.get(path + rest, { token: viewToken })).body;
  const kept = async () => (await api.get(`${path}/secrets`, { token: editToken })).body;
  async function run(fiddle) {
    const { id } = (await room.call('post', '/runs', fiddle)).body;
    return api.awaitRun(id);
  }

  const clean = await run({ query: 'SELECT 1' });
  const telling = await run({ schema: SCHEMA, query: 'SHOW CREATE TABLE t' });
  expect(JSON.stringify(telling.results)).toContain('hunter2');
  await room.add("SELECT n FROM t -- 'password' = 'hunter2'");
  expect(await kept()).toEqual([
    { option: 'url', rule: null },
    { option: 'password', rule: 'A rule' },
  ]);
  expect((await api.get(`${path}/secrets`, { token: viewToken })).status).toBe(403);
  expect((await api.delete(`${path}/secrets`, { token: viewToken })).status).toBe(403);

  const editor = await join(roomId, editToken);
  const follower = await followRoom(roomId, viewToken);
  expect((await api.delete(`${path}/secrets`, { token: editToken })).status).toBe(204);
  await until(() => editor.document.read().schema.includes('ann:****@'));
  await until(() => follower.state.latest.runId === clean.id);

  const seen = await Promise.all(['', '/versions', '/versions/2', '/rules'].map(asGuest));
  expect(JSON.stringify(seen)).not.toContain('hunter2');
  expect(JSON.stringify(seen)).not.toContain(telling.id);
  expect(seen[2]).toMatchObject({ query: 'SHOW CREATE TABLE t', runId: null });
  expect(await kept()).toEqual([]);
  await until(async () => (await room.rules())[0].status === 'running');
});
