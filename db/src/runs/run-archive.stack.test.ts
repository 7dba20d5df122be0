import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { isolatedStores } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createFiddleStore } from '../fiddles';
import { connectPostgres } from '../postgres';
import { connectRedis } from '../redis';
import { createRunArchive, createRunLogs, ROOM_RUNS_KEPT } from './index';

let stores, postgres, connection, archive;

beforeAll(async () => {
  stores = await isolatedStores();
  postgres = await connectPostgres(stores.databaseUrl);
  connection = await connectRedis(stores.redisUrl, () => {});
  archive = createRunArchive(
    postgres.db,
    connection.redis,
    createRunLogs(connection.redis, connection.channels),
  );
});
afterAll(async () => {
  await Promise.all([connection.close(), postgres.close()]);
  await stores.close();
});

async function* pagesOf(pages) {
  for (const seqs of pages)
    yield seqs.map((seq) => JSON.stringify({ seq, text: 'a\nb\u0000\ud83d' }));
}

function write(id, roomId = null, pages = [[1]]) {
  return archive.write(
    { id, tokenHash: null, roomId, private: false, fiddleDigest: '', resultKey: null },
    pagesOf(pages),
  );
}

test('a stored log is read a page at a time from any cursor', async () => {
  await write('paged', null, [[1, 2, 3], [7, 8], [9]]);
  const read = async (after) =>
    (await archive.page('paged', after)).lines.map((line) => JSON.parse(line));
  const seqs = await Promise.all(
    [0, 2, 3, 7, 9, 50].map(async (after) => (await read(after)).map(({ seq }) => seq)),
  );
  expect(seqs).toEqual([[1, 2, 3], [3], [7, 8], [8], [], []]);
  expect((await read(8))[0].text).toBe('a\nb\u0000\ud83d');
  expect(await archive.page('unknown', 0)).toBeUndefined();
});

test("old runs expire, but not recordings or a room's latest", async () => {
  await write('unsaved');
  await write('recorded');
  const fiddles = createFiddleStore(postgres.db);
  await fiddles.claim('code', 'digest', fiddleSchema.parse({ query: '' }), {
    tokenHash: null,
    recording: { id: 'recorded', personal: false },
  });
  await write('quiet-room', 'quiet');
  for (let count = 0; count <= ROOM_RUNS_KEPT; count++) await write(`busy-${count}`, 'busy');

  const ids = ['unsaved', 'recorded', 'quiet-room', 'busy-0', 'busy-1'];
  const kept = async () =>
    (await Promise.all(ids.map((id) => archive.find(id)))).flatMap((run) => run?.id ?? []);
  await archive.expire(new Date(Date.now() - 3_600_000));
  expect(await kept()).toEqual(ids);
  await archive.expire(new Date(Date.now() + 3_600_000));
  expect(await kept()).toEqual(['recorded', 'quiet-room', 'busy-1']);
});
