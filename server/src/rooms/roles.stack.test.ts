import { CLOSE, FRAME, saveFrame } from '@streamfiddle/core/rooms';
import { apiClient, until, watchRun } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { connectRaw, createRoom, followRoom, join } from './room-client.fixture';
import { syncFrame } from './yjs-frames';

const api = apiClient();

const ENDLESS = {
  schema: "CREATE TABLE t (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '5')",
  query: 'SELECT n FROM t',
};

const read = (room, token) => api.get(`/api/rooms/${room.id}`, { token });
const admit = async (room, token) =>
  (await api.post(`/api/rooms/${room.id}/members`, undefined, { token })).body;

/** Every request that changes a room or its run. */
function changes({ id }, runId, token) {
  const as = { token };
  return {
    edit: () => [
      api.post(`/api/rooms/${id}/runs`, { query: 'SELECT 1' }, as),
      api.post(`/api/rooms/${id}/versions/1/restore`, undefined, as),
      api.post(`/api/runs/${runId}/stop`, undefined, as),
      api.post(`/api/runs/${runId}/input`, { end: true }, as),
    ],
    host: () => [
      api.put(`/api/rooms/${id}/lock`, { locked: true }, as),
      api.post(`/api/rooms/${id}/links`, undefined, as),
      api.delete(`/api/rooms/${id}/members/view-link`, as),
    ],
  };
}

const statuses = async (answers) => [...new Set((await Promise.all(answers)).map((a) => a.status))];

test('a watch link cannot change the text by any frame', async () => {
  const room = await createRoom({ query: 'SELECT 1' });
  const [editor, copy] = await Promise.all([1, 2].map(() => join(room.id, room.editToken)));
  copy.provider.disconnect();
  copy.query.delete(0, 3);
  copy.query.insert(0, 'DROP');
  copy.document.mode = 'batch';
  const update = Y.encodeStateAsUpdate(copy.document.doc);

  for (const token of [room.viewToken, (await admit(room, room.viewToken)).token]) {
    const raw = await connectRaw(room.id, token);
    raw.socket.send(syncFrame('update', update));
    raw.socket.send(syncFrame('answer', update));
    for (const type of [2, 4, 99]) raw.socket.send(Uint8Array.of(type, ...update));
    raw.socket.send(saveFrame(1));
    await raw.handled();
    editor.query.insert(editor.query.length, '!');
    await editor.saved();
    await raw.handled();
    expect(raw.frames.map((frame) => frame[0])).not.toContain(FRAME.save);
  }
  expect(editor.query.toJSON()).toBe('SELECT 1!!');
  expect((await read(room, room.viewToken)).body).toMatchObject({
    query: 'SELECT 1!!',
    mode: 'streaming',
  });
});

test('each role can do what it may by HTTP, and no more', async () => {
  const [room, other] = await Promise.all([createRoom(), createRoom()]);
  const started = await api.post(`/api/rooms/${room.id}/runs`, ENDLESS, { token: room.editToken });
  const run = started.body;
  const watcher = await watchRun(run.id);
  await watcher.until(({ results }) => results[0]?.changelog.length);

  const viewer = await admit(room, room.viewToken);
  const forged = viewer.token.replace('view', 'host');
  for (const token of [room.viewToken, viewer.token, forged, other.hostToken]) {
    const { edit, host } = changes(room, run.id, token);
    expect(await statuses([...edit(), ...host()])).toEqual([403]);
  }
  const anonymous = changes(room, run.id, undefined);
  expect(await statuses([...anonymous.edit(), ...anonymous.host(), read(room)])).toEqual([401]);
  expect(await statuses(changes(room, run.id, room.editToken).host())).toEqual([403]);

  await api.put(`/api/rooms/${room.id}/lock`, { locked: true }, { token: room.hostToken });
  for (const token of [room.editToken, run.token]) {
    expect(await statuses(changes(room, run.id, token).edit())).toEqual([403]);
  }
  expect((await api.get(`/api/runs/${run.id}`)).body.status).toBe('running');

  await api.stopRun({ id: run.id, token: room.hostToken });
  expect(await watcher.ended()).toMatchObject({ status: 'stopped', stopReason: 'user' });
});

test('nobody is told the token of a stronger link', async () => {
  const room = await createRoom();
  const { hostToken, editToken, viewToken } = room;
  for (const links of [
    { viewToken },
    { editToken, viewToken },
    { hostToken, editToken, viewToken },
  ]) {
    const [token] = Object.values(links);
    expect((await read(room, token)).body.links).toEqual(links);
    expect((await followRoom(room.id, token)).state.links).toEqual(links);
  }
  const stranger = await followRoom(room.id, 'guess');
  expect(stranger).toMatchObject({ answer: { ok: false, code: 'INVALID_TOKEN' }, state: null });
});

test('a lock holds on open sockets, and edits made under it arrive once it is lifted', async () => {
  const room = await createRoom({ query: '-' });
  const lock = (locked) =>
    api.put(`/api/rooms/${room.id}/lock`, { locked }, { token: room.hostToken });
  const [host, editor] = await Promise.all(
    [room.hostToken, room.editToken].map((token) => join(room.id, token)),
  );
  const follower = await followRoom(room.id, room.editToken);
  await lock(true);
  await until(() => follower.state.locked);

  editor.query.insert(1, 'editor');
  editor.provider.awareness.setLocalState({ user: { name: 'Typed' } });
  await until(() => host.others()[0]?.user?.name === 'Typed');
  host.query.insert(0, 'host');
  await Promise.all([host.saved(), editor.shows('host-editor')]);
  expect((await read(room, room.hostToken)).body.query).toBe('host-');
  expect(editor.tracker.saved).toBe(false);
  await (await join(room.id, room.editToken)).saved();

  await lock(false);
  await editor.saved();
  expect((await read(room, room.hostToken)).body.query).toBe('host-editor');
});

test('a removed person cannot return by their token or their link, and the others stay', async () => {
  const room = await createRoom();
  const [ann, bob] = await Promise.all([1, 2].map(() => admit(room, room.editToken)));
  expect(await admit(room, bob.token)).toEqual(bob);
  const [annEditing, bobEditing] = await Promise.all([ann, bob].map((p) => join(room.id, p.token)));
  const [annFollowing, bobFollowing] = await Promise.all(
    [ann, bob].map((person) => followRoom(room.id, person.token)),
  );

  const path = `/api/rooms/${room.id}/members/${bob.member}`;
  expect((await api.delete(path, { token: room.hostToken })).status).toBe(204);
  await until(() => bobEditing.closedWith === CLOSE.unauthorized && bobFollowing.closed);
  const known = [bob.token, room.editToken, room.viewToken];
  expect(await statuses(known.map((token) => read(room, token)))).toEqual([403]);
  expect(bobFollowing.state.links.editToken).toBe(room.editToken);

  annEditing.query.insert(0, 'still here');
  await annEditing.saved();
  await until(() => annFollowing.state.links.editToken !== room.editToken);
  expect((await read(room, annFollowing.state.links.editToken)).body.query).toBe('still here');
});

test('renewing a link turns out everyone who came by it, and only them', async () => {
  const room = await createRoom();
  const member = await admit(room, room.editToken);
  const [direct, admitted, viewer] = await Promise.all(
    [room.editToken, member.token, room.viewToken].map((token) => join(room.id, token)),
  );
  const path = `/api/rooms/${room.id}/links`;
  const { body: links } = await api.post(path, { roles: ['edit'] }, { token: room.hostToken });
  expect(links).toMatchObject({ hostToken: room.hostToken, viewToken: room.viewToken });
  await until(() => [direct, admitted].every((c) => c.closedWith === CLOSE.unauthorized));

  (await join(room.id, links.editToken)).query.insert(0, 'new');
  await viewer.shows('new');
  expect(direct.query.length + admitted.query.length).toBe(0);
});
