import { CLOSE } from '@streamfiddle/core/rooms';
import { examples } from '@streamfiddle/examples';
import { apiClient, until } from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';
import * as Y from 'yjs';
import { connect, connectRaw, createRoom, join } from './room-client.fixture';
import { awarenessFrame, syncFrame } from './yjs-frames';

const api = apiClient();
const read = async ({ id, viewToken }) =>
  (await api.get(`/api/rooms/${id}`, { token: viewToken })).body;

describe('making a room', () => {
  test('keeps the whole fiddle, with line endings normalised in SQL alone', async () => {
    const data = { t: 's\r\n"a\r\nb"' };
    const room = await createRoom({
      schema: 'a\r\nb\rc',
      query: "SELECT '雪 café 🙂\0'",
      mode: 'BATCH',
      keepOpen: true,
      data,
    });
    expect(await read(room)).toMatchObject({
      schema: 'a\nb\nc',
      query: "SELECT '雪 café 🙂\0'",
      mode: 'batch',
      keepOpen: true,
      data,
      runId: null,
    });
  });

  test('takes an example by its id', async () => {
    const { id, schema, query } = examples[0];
    const made = await api.post('/api/rooms', { example: id });
    expect(made.status).toBe(201);
    expect(await read(made.body)).toMatchObject({ schema, query });
  });

  test.each([
    [{}, 400],
    [{ query: 7 }, 400],
    [{ example: 'nope' }, 404],
    [{ query: ' '.repeat(100_001) }, 413],
  ])('refuses bad input %#', async (body, status) => {
    const answer = await api.post('/api/rooms', body);
    expect(answer).toMatchObject({ status, body: { error: expect.any(String) } });
  });
});

describe('the document', () => {
  test('is seeded once however many join at once, and shares text, mode and data', async () => {
    const room = await createRoom({ query: 'SELECT 1' });
    const [ann, bob] = await Promise.all([1, 2, 3].map(() => join(room.id, room.editToken)));
    ann.query.insert(8, ', 2');
    bob.document.mode = 'batch';
    bob.document.setTableData('t', 'n\n1');
    await Promise.all([ann.saved(), bob.saved()]);
    const expected = { query: 'SELECT 1, 2', mode: 'batch', data: { t: 'n\n1' } };
    expect(await read(room)).toMatchObject(expected);
    await expect.poll(() => ann.document.read()).toMatchObject(expected);
    await bob.shows('SELECT 1, 2');
  });

  test('merges edits made offline, a bare deletion included', async () => {
    const room = await createRoom({ query: 'abc' });
    const [ann, bob] = await Promise.all([1, 2].map(() => join(room.id, room.editToken)));
    await ann.saved();
    ann.provider.disconnect();
    ann.query.delete(0, 1);
    bob.query.insert(3, 'd');
    await bob.saved();
    expect(ann.tracker.saved).toBe(false);
    ann.provider.connect();
    await ann.saved();
    expect((await read(room)).query).toBe('bcd');
  });

  test("never shows a script's CRLF to an editor", async () => {
    const room = await createRoom();
    const [script, editor] = await Promise.all([1, 2].map(() => join(room.id, room.editToken)));
    const seen = [];
    editor.query.observe(() => seen.push(editor.query.toJSON()));
    script.query.insert(0, 'a\r\nb\r\n');
    await Promise.all([script.shows('a\nb\n'), editor.shows('a\nb\n')]);
    expect(seen).toEqual(['a\nb\n']);
  });

  test('is unharmed by a malformed update, whose sender is closed', async () => {
    const room = await createRoom({ query: 'kept' });
    const doc = new Y.Doc();
    doc.getText('query').insert(0, 'lost');
    const raw = await connectRaw(room.id, room.editToken);
    raw.socket.send(syncFrame('update', Y.encodeStateAsUpdate(doc).slice(0, -1)));
    expect(await raw.closed).toBe(CLOSE.malformed);
    expect((await join(room.id, room.viewToken)).query.toJSON()).toBe('kept');
  });

  test('is refused for good, not retried, without the room or its token', async () => {
    const [room, other] = await Promise.all([createRoom({ query: 'secret' }), createRoom()]);
    const clients = [connect('nope', 'x'), connect(room.id, ''), connect(room.id, other.hostToken)];
    await expect
      .poll(() => clients.map(({ closedWith }) => closedWith))
      .toEqual([CLOSE.noSuchRoom, CLOSE.unauthorized, CLOSE.unauthorized]);
    expect(clients.map(({ query }) => query.length)).toEqual([0, 0, 0]);
  });
});

describe('presence', () => {
  test('carries the true role, and drops what would break an editor', async () => {
    const room = await createRoom();
    const [host, viewer] = await Promise.all(
      [room.hostToken, room.viewToken].map((token) => join(room.id, token)),
    );
    viewer.provider.awareness.setLocalState({
      user: { name: '<b>Vi</b>\n', color: 'red; position: fixed', colorLight: '#11223344' },
      cursor: { anchor: {}, head: {} },
      member: { id: 'host-link', role: 'host' },
    });
    await expect.poll(host.others).toEqual([
      {
        user: { name: '<b>Vi</b>', colorLight: '#11223344' },
        cursor: null,
        member: { id: 'view-link', role: 'view' },
      },
    ]);
    viewer.provider.ws.terminate();
    viewer.close();
    await expect.poll(host.others).toEqual([]);
  });

  test('lets a socket speak for its own client alone, and echoes it', async () => {
    const room = await createRoom();
    const [host, editor] = await Promise.all(
      [room.hostToken, room.editToken].map((token) => join(room.id, token)),
    );
    host.provider.awareness.setLocalState({ user: { name: 'Host' } });
    const names = () => editor.others().map((state) => state.user?.name);
    await expect.poll(names).toEqual(['Host']);

    const raw = await connectRaw(room.id, room.viewToken);
    const state = (name) => JSON.stringify({ user: { name } });
    raw.socket.send(
      awarenessFrame([
        { client: host.document.doc.clientID, clock: 99, state: state('Impostor') },
        { client: 1, clock: 1, state: state('Own') },
        { client: 2, clock: 1, state: state('Second') },
        { client: host.document.doc.clientID, clock: 100, state: null },
      ]),
    );
    await expect.poll(names).toEqual(['Host', 'Own']);
    await until(() => raw.frames.some((frame) => frame.includes('Own')));
  });
});
