import { CLOSE, protocolsFor } from '@streamfiddle/core/rooms';
import { apiClient, sharedStack, until } from '@streamfiddle/testing';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { createRoom, join, socketUrl } from './room-client.fixture';

const api = apiClient();
const keyed = (token?) => ({ token, headers: { 'idempotency-key': randomUUID() } });
const read = (room, token) => api.get(`/api/rooms/${room.id}`, { token });

test('a repeated request gets the first answer, and has no second effect', async () => {
  const twice = async (...request) => {
    const [first, second] = await Promise.all([api.post(...request), api.post(...request)]);
    expect([second.status, second.body]).toEqual([first.status, first.body]);
    expect((await api.post(...request)).body).toEqual(first.body);
    return first.body;
  };
  const room = await twice('/api/rooms', { query: 'SELECT 1' }, keyed());
  const run = await twice(`/api/rooms/${room.id}/runs`, {}, keyed(room.editToken));
  expect((await read(room, room.viewToken)).body.latest).toMatchObject({
    number: 1,
    runId: run.id,
  });

  // The first renewal ends the very token that the repeat comes with.
  const renewal = [`/api/rooms/${room.id}/links`, { roles: ['host'] }];
  const as = keyed(room.hostToken);
  const { hostToken } = await twice(...renewal, as);
  expect((await read(room, hostToken)).body.role).toBe('host');
  expect((await api.post(...renewal, { ...as, token: room.viewToken })).status).toBe(403);
  expect((await api.post(...renewal, keyed(room.hostToken))).status).toBe(403);
});

test('removing one of a browser’s entries removes them all, once', async () => {
  const room = await createRoom();
  const admit = async (token, signs) =>
    (await api.post(`/api/rooms/${room.id}/members`, signs, { token })).body;
  const remove = ({ member }) =>
    api.delete(`/api/rooms/${room.id}/members/${member}`, { token: room.hostToken });
  const links = async () => (await read(room, room.hostToken)).body.links;

  const browser = randomUUID();
  const watcher = await admit(room.viewToken, { browser });
  expect(await admit(room.viewToken, { browser })).toEqual(watcher);
  const editor = await admit(room.editToken, { browser, known: watcher.token });
  const other = await admit(room.editToken, { browser: randomUUID() });
  const editTab = await join(room.id, editor.token);

  await remove(watcher);
  await until(() => editTab.closedWith === CLOSE.unauthorized);
  for (const token of [watcher.token, editor.token, room.viewToken, room.editToken])
    expect((await read(room, token)).status).toBe(403);
  expect((await read(room, other.token)).status).toBe(200);

  const renewed = await links();
  await Promise.all([remove(watcher), remove(editor)]);
  expect(await links()).toEqual(renewed);
  const invitedAgain = await admit(renewed.editToken, { browser, known: editor.token });
  expect((await read(room, invitedAgain.token)).body.role).toBe('edit');
});

test('a socket takes its token as a subprotocol, which the answer does not repeat', async () => {
  const room = await createRoom();
  const open = (token) =>
    new WebSocket(`${socketUrl(sharedStack().url)}/${room.id}`, protocolsFor(token));
  const admitted = open(room.viewToken);
  await once(admitted, 'message');
  expect(admitted.protocol).toBe('streamfiddle');
  admitted.terminate();
  expect((await once(open('wrong'), 'close'))[0]).toBe(CLOSE.unauthorized);
});

test('a run of a selection is marked, and joins no run of other text', async () => {
  const room = await createRoom({ query: 'SELECT 1; SELECT 2' });
  const press = (body) => api.post(`/api/rooms/${room.id}/runs`, body, { token: room.editToken });
  await press({ after: null });
  await press({ after: null, selection: { panel: 'query', from: 10, to: 18 } });
  const { body } = await api.get(`/api/rooms/${room.id}/versions`, { token: room.viewToken });
  expect(body.map(({ selection }) => selection)).toEqual([true, undefined]);
});

test('only someone who may watch a room can fork it', async () => {
  const room = await createRoom();
  const fork = (token?) => api.post('/api/rooms', { query: '', forkOf: room.id }, { token });
  const answers = await Promise.all([fork(), fork('wrong'), fork(room.viewToken)]);
  expect(answers.map(({ status }) => status)).toEqual([401, 403, 201]);
});
