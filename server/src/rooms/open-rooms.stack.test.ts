import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import { connectPostgres } from '@streamfiddle/db/postgres';
import { connectRedis } from '@streamfiddle/db/redis';
import {
  createRoomBus,
  createRoomStore,
  createVersionStore,
  VERSIONS_PER_ROOM,
} from '@streamfiddle/db/rooms';
import { sharedStack, until } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import * as Y from 'yjs';
import { documentOf, LiveDocument } from './live-document';
import { createOpenRooms } from './open-rooms';
import { createRoom } from './room-client.fixture';

let postgres, redis, store, versions;

beforeAll(async () => {
  postgres = await connectPostgres(sharedStack().databaseUrl);
  redis = await connectRedis(sharedStack().redisUrl, () => undefined);
  store = createRoomStore(postgres.db);
  versions = createVersionStore(postgres.db);
});

afterAll(() => Promise.all([postgres.close(), redis.close()]));

const storedUpdates = async (id) => (await store.updatesAfter(id, 0)).map(({ update }) => update);

async function loadDocument(roomId) {
  const ignore = () => undefined;
  const options = { roomId, store, maxBytes: 1e7, onUpdate: ignore, onCommit: ignore };
  const document = new LiveDocument(options);
  await document.catchUp();
  return document;
}

/** Returns the update that a client would send for the edit. */
function edit(doc, change) {
  const copy = documentOf([Y.encodeStateAsUpdate(doc)]);
  change(copy.text('query'));
  return Y.encodeStateAsUpdate(copy.doc, Y.encodeStateVector(doc));
}

test('an empty room is unloaded, and compacted without its deleted text', async () => {
  const { id } = await createRoom({ query: 'hunter2' });
  const errors = [];
  const rooms = createOpenRooms(
    {
      store,
      versions,
      bus: createRoomBus(redis.redis, redis.channels),
      limits: { ...DEFAULT_LIMITS, socketsPerRoom: 1 },
      onOccupied: async () => undefined,
      onError: (error) => errors.push(error),
    },
    { upkeepMs: 10, idleMs: 200 },
  );
  onTestFinished(() => rooms.close());
  const room = await rooms.open(id, (await store.find(id)).access);
  const release = room.hold();
  expect([room.hasPlaceFor('view'), room.hasPlaceFor('host')]).toEqual([false, true]);
  room.document.apply(edit(room.document.doc, (text) => text.delete(0, 7)));
  room.document.apply(edit(room.document.doc, (text) => text.insert(0, 'kept')));
  release();

  await until(async () => !(await rooms.ifOpen(id)) && (await storedUpdates(id)).length === 1);
  const updates = await storedUpdates(id);
  expect(documentOf(updates).read().query).toBe('kept');
  expect(Buffer.from(updates[0]).includes('hunter2')).toBe(false);
  expect(errors).toEqual([]);
});

test('compaction on several servers loses nothing, for writers or for a reader left behind', async () => {
  const { id } = await createRoom();
  const [behind, ...writers] = await Promise.all([1, 2, 3, 4].map(() => loadDocument(id)));
  await Promise.all(
    writers.map(async (writer) => {
      for (let count = 0; count < 15; count++) {
        writer.apply(edit(writer.doc, (text) => text.insert(0, 'x')));
        await Promise.all([writer.save(), writer.compact()]);
      }
    }),
  );
  await behind.catchUp();
  expect(behind.doc.getText('query').length).toBe(45);
  expect((await storedUpdates(id)).length).toBeLessThan(10);
});

test('a room in use is compacted once its updates are large', async () => {
  const { id } = await createRoom();
  const document = await loadDocument(id);
  for (const [size, updates] of [
    [10, 2],
    [2 ** 20, 1],
  ]) {
    document.apply(edit(document.doc, (text) => text.insert(0, 'x'.repeat(size))));
    await document.save();
    await document.compactIfLong();
    expect(await storedUpdates(id)).toHaveLength(updates);
  }
});

test('an edit that arrives before the one it builds on is saved too', async () => {
  const { id } = await createRoom();
  const [here, there] = await Promise.all([loadDocument(id), loadDocument(id)]);
  there.apply(edit(there.doc, (text) => text.insert(0, 'first')));
  await there.save();
  here.apply(edit(there.doc, (text) => text.insert(5, ' second')));
  await here.catchUp();
  await here.save();
  expect(documentOf(await storedUpdates(id)).read().query).toBe('first second');
});

test('a full history drops its oldest version', async () => {
  const { id } = await createRoom();
  const fiddle = documentOf([]).read();
  for (let count = 0; count <= VERSIONS_PER_ROOM; count++) await versions.add(id, { fiddle });
  const numbers = (await versions.list(id)).map(({ number }) => number);
  expect([numbers.length, numbers[0], numbers.at(-1)]).toEqual([100, 101, 2]);
});
