import { CLOSE } from '@streamfiddle/core/rooms';
import { connectRedis } from '@streamfiddle/db/redis';
import { apiClient, isolatedStores, spawnServer, until } from '@streamfiddle/testing';
import fc from 'fast-check';
import postgres from 'postgres';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { connectRaw, createRoom, followRoom, join, socketUrl } from './room-client.fixture';

const ROOM_BYTES = 200_000;

let stores, sql, first, second;

const startServer = () =>
  spawnServer({ stores, env: { STREAMFIDDLE_ROOM_BYTES: `${ROOM_BYTES}` } });
const read = async ({ id, viewToken }, { url }) =>
  (await apiClient(url).get(`/api/rooms/${id}`, { token: viewToken })).body;

beforeAll(async () => {
  stores = await isolatedStores();
  [first, second] = await Promise.all([startServer(), startServer()]);
  sql = postgres(stores.databaseUrl);
});

afterAll(async () => {
  await Promise.all([first?.close(), second?.close(), sql?.end()]);
  await stores?.close();
});

test('an edit is shown as saved only once Postgres has committed it', async () => {
  const room = await createRoom({ query: 'ab' }, first.url);
  const [editor, peer] = await Promise.all(
    [1, 2].map(() => join(room.id, room.editToken, first.url)),
  );
  await editor.saved();

  await sql.begin(async (blocking) => {
    await blocking`select from rooms where id = ${room.id} for update`;
    editor.query.delete(0, 1);
    await peer.shows('b');
    peer.query.insert(1, 'c');
    await editor.shows('bc');
    expect([editor.tracker.saved, peer.tracker.saved]).toEqual([false, false]);
    expect((await read(room, second)).query).toBe('ab');
  });
  await Promise.all([editor.saved(), peer.saved()]);
  expect((await read(room, second)).query).toBe('bc');
});

test('an edit that Postgres refuses is saved when it takes writes again', async () => {
  const room = await createRoom({}, first.url);
  const editor = await join(room.id, room.editToken, first.url);
  await sql`alter table room_updates add constraint refuse check (false) not valid`;
  editor.query.insert(0, 'kept');
  await until(() => first.output().includes(room.id));
  expect(editor.tracker.saved).toBe(false);
  await sql`alter table room_updates drop constraint refuse`;
  await editor.saved();
  expect((await read(room, second)).query).toBe('kept');
});

test('presence, locks and renewed links reach sockets on another server', async () => {
  const room = await createRoom({}, first.url);
  const host = await join(room.id, room.hostToken, first.url);
  host.provider.awareness.setLocalState({ user: { name: 'Host' } });
  const editor = await join(room.id, room.editToken, second.url);
  const follower = await followRoom(room.id, room.editToken, second.url);
  await until(() => editor.others()[0]?.user?.name === 'Host');

  const api = apiClient(first.url);
  await api.put(`/api/rooms/${room.id}/lock`, { locked: true }, { token: room.hostToken });
  await until(() => follower.state.locked);
  await api.post(`/api/rooms/${room.id}/links`, undefined, { token: room.hostToken });
  await until(() => editor.closedWith === CLOSE.unauthorized && follower.closed);
  for (const { output } of [first, second]) {
    expect(output()).not.toMatch(new RegExp(`${room.hostToken}|${room.editToken}`));
  }
});

test('a server catches up on edits whose announcement it missed', async () => {
  const room = await createRoom({}, first.url);
  const [ann, bob] = await Promise.all(
    [first, second].map(({ url }) => join(room.id, room.editToken, url)),
  );
  const connection = await connectRedis(stores.redisUrl, () => undefined);
  onTestFinished(() => connection.close());
  await connection.redis.client('KILL', 'TYPE', 'pubsub');
  ann.query.insert(0, 'unannounced');
  await bob.shows('unannounced');
  expect(bob.closedWith).toBeNull();
});

test('an edit that would pass the size limit is refused, and the room goes on', async () => {
  const room = await createRoom({}, first.url);
  const [ann, bob] = await Promise.all([1, 2].map(() => join(room.id, room.editToken, first.url)));
  const half = 'x'.repeat(ROOM_BYTES * 0.6);
  // Deleted text does not count.
  for (const sql of [half, '', half]) ann.document.setText('schema', sql);
  await ann.saved();
  ann.query.insert(0, half);
  await until(() => ann.closedWith === CLOSE.tooLarge);
  expect(ann.tracker.saved).toBe(false);

  bob.query.insert(0, 'small');
  await bob.saved();
  expect(await read(room, second)).toMatchObject({ schema: half, query: 'small' });
});

test('a viewer who stops reading is dropped, not buffered for', async () => {
  const room = await createRoom({}, first.url);
  const editor = await join(room.id, room.editToken, first.url);
  const stalled = await connectRaw(room.id, room.viewToken, first.url);
  stalled.socket.pause();
  let dropped = false;
  stalled.socket.on('error', () => undefined);
  void stalled.closed.finally(() => (dropped = true)).catch(() => undefined);
  // The operating system buffers a few megabytes before the server has to.
  for (let round = 0; round < 300 && !dropped; round++) {
    for (const sql of ['x'.repeat(ROOM_BYTES / 2), '']) editor.document.setText('schema', sql);
    await editor.saved();
    if (!dropped) stalled.socket.ping();
  }
  expect(dropped).toBe(true);
  expect(editor.closedWith).toBeNull();
});

test('twenty clients on two servers, through dropped connections and kill -9, lose nothing saved', async () => {
  const room = await createRoom({}, first.url);
  const clients = await Promise.all(
    Array.from({ length: 20 }, (_, n) => join(room.id, room.editToken, [first, second][n % 2].url)),
  );
  /** Each edit writes one word or deletes one of the client's own, so any can be looked for. */
  const words = new Map();
  const unsaved = clients.map(() => []);
  clients.forEach((client, n) => {
    client.onSave = () => {
      if (!client.tracker.saved) return;
      for (const [word, fate] of unsaved[n].splice(0)) words.set(word, fate);
    };
  });

  let edits = 0;
  async function play(seed, players) {
    const move = fc.record({ n: fc.constantFrom(...players), place: fc.nat(), dice: fc.nat(19) });
    for (const { n, place, dice } of fc.sample(fc.noBias(move), { seed, numRuns: 400 })) {
      const { query, provider } = clients[n];
      const text = query.toJSON();
      const own = new RegExp(`<${n}:\\d+>`).exec(text);
      if (dice === 0) {
        provider.ws?.terminate();
      } else if (dice < 4 && own) {
        words.set(own[0], 'either');
        unsaved[n] = [...unsaved[n].filter(([word]) => word !== own[0]), [own[0], 'gone']];
        query.delete(own.index, own[0].length);
      } else {
        const word = `<${n}:${edits++}>`;
        unsaved[n].push([word, 'there']);
        query.insert(Math.max(0, text.lastIndexOf('<', place % (text.length + 1))), word);
      }
      if (dice > 17) await until(() => clients[n].tracker.saved || !provider.wsconnected);
      else await new Promise(setImmediate);
    }
  }

  const everyone = clients.map((_, n) => n);
  await play(1, everyone);
  const doomed = first;
  first = undefined;
  const playing = play(2, everyone);
  await until(() => edits > 450);
  await doomed.kill('SIGKILL');
  await playing;

  // These never return, so whatever they were told is saved can come only from Postgres.
  const lost = [0, 2, 4, 6];
  for (const n of lost) clients[n].close();
  async function expectNothingLost() {
    const promised = [...words].filter(([, fate]) => fate !== 'either');
    const { query } = await read(room, second);
    expect(promised.filter(([word, fate]) => query.includes(word) !== (fate === 'there'))).toEqual(
      [],
    );
    return query;
  }
  await expectNothingLost();

  const staying = everyone.filter((n) => !lost.includes(n));
  for (const n of staying) clients[n].provider.serverUrl = socketUrl(second.url);
  await play(3, staying);
  await Promise.all(staying.map((n) => clients[n].saved()));
  const query = await expectNothingLost();
  await Promise.all(staying.map((n) => clients[n].shows(query)));
  expect(words.size).toBeGreaterThan(700);
});
