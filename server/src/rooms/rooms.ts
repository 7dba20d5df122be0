import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { CreatedRoom, KeptSecret, Role } from '@streamfiddle/core/rooms';
import type { Database } from '@streamfiddle/db/postgres';
import type { Channels, Redis } from '@streamfiddle/db/redis';
import {
  createRoomBus,
  createRoomOccupancy,
  createRoomStore,
  createVersionStore,
  type NewRoom,
  type RoomAccess,
  type StoredRoom,
  type VersionStore,
} from '@streamfiddle/db/rooms';
import { FiddleDocument } from '@streamfiddle/document';
import type { FastifyBaseLogger } from 'fastify';
import { isDeepStrictEqual } from 'node:util';
import * as Y from 'yjs';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import { Refusal, notFound } from '../http/refusal';
import { newId } from '../http/tokens';
import type { Runs } from '../runs/runs';
import { admit, newAccess, requireRole, type Identity } from './access';
import { documentOf } from './live-document';
import type { LiveRoom } from './live-room';
import { createOpenRooms, type OpenRoomsTiming } from './open-rooms';
import { maskDocument, maskHistory, secretsInHistory } from './room-secrets';
import { startSharedRun, type RunPress } from './shared-run';

const ID_CHARACTERS = 10;
const ROOM_ID = /^[a-z\d]{1,64}$/;

export interface RoomsParts {
  db: Database;
  redis: Redis;
  channels: Channels;
  runs: Runs;
  limits: Limits;
  log: FastifyBaseLogger;
  timing?: OpenRoomsTiming;
}

export interface RoomOptions extends Pick<NewRoom, 'owner' | 'priority'> {
  /** The example that the room is made from. */
  example?: string | undefined;
}

type Listener<Event> = (event: Event) => unknown;

/** Rooms as the server's features see them. Only `authorize` and `enter` check a token. */
export interface Rooms {
  readonly history: Pick<VersionStore, 'list' | 'find' | 'latestRun'>;
  create(fiddle: Fiddle, options?: RoomOptions): Promise<CreatedRoom>;
  /** Throws a Refusal unless the token has the role now. A lock takes `edit` from all but hosts. */
  authorize(
    id: string,
    token: string | undefined,
    needed: Role,
  ): Promise<Identity & { access: RoomAccess }>;
  /** The token of a member whom the caller names. It opens nothing while they are removed. */
  tokenOf(id: string, identity: Identity): Promise<string>;
  /** Authorizes a socket, and loads the room for it. */
  enter(id: string, token: string): Promise<{ room: LiveRoom; identity: Identity }>;
  /** The fiddle as Postgres has it. */
  read(id: string): Promise<Fiddle>;
  /** Edits the room into this fiddle. What it held is kept in its history. */
  replace(id: string, fiddle: Fiddle, by?: string): Promise<void>;
  secretsInHistory(id: string): Promise<KeptSecret[]>;
  /** In the text and in every version. */
  maskSecrets(id: string): Promise<void>;
  /** Resolves with the id of the room's run. */
  run(id: string, press: RunPress): Promise<string>;
  /** In force on this server's sockets when it resolves, and on the others' a message later. */
  changeAccess(id: string, change: (access: RoomAccess) => RoomAccess): Promise<RoomAccess>;
  /** Tells the room's browsers to fetch something again. */
  announce(id: string, topic: string): Promise<void>;
  /** Whether anyone has been in the room, on any server, in the last few seconds. */
  isOccupied(id: string): Promise<boolean>;
  /** Counts a caller without a socket, such as a script, as being in the room just now. */
  visit(id: string): Promise<void>;
  /** Listeners are awaited, and hear what happens on this server only. */
  onCreate(listener: Listener<{ roomId: string; example: string | undefined }>): void;
  onRun(listener: Listener<{ roomId: string; runId: string }>): void;
  /** Someone has entered a room that was empty. */
  onArrival(listener: Listener<string>): void;
  close(): Promise<void>;
}

function signal<Event>(): {
  add: (listener: Listener<Event>) => void;
  emit: (event: Event) => Promise<void>;
} {
  const listeners: Listener<Event>[] = [];
  return {
    add: (listener) => void listeners.push(listener),
    emit: async (event) => {
      for (const listener of listeners) await listener(event);
    },
  };
}

export function createRooms({ db, redis, channels, runs, limits, log, timing }: RoomsParts): Rooms {
  const store = createRoomStore(db);
  const versions = createVersionStore(db);
  const bus = createRoomBus(redis, channels);
  const occupancy = createRoomOccupancy(redis);
  const created = signal<{ roomId: string; example: string | undefined }>();
  const ran = signal<{ roomId: string; runId: string }>();
  const arrived = signal<string>();

  const onError = (err: unknown, roomId: string): void =>
    log.warn({ err, roomId }, 'room upkeep failed');
  const openRooms = createOpenRooms(
    { store, versions, bus, limits, onOccupied: visit, onError },
    timing,
  );

  async function visit(id: string): Promise<void> {
    if (await occupancy.mark(id)) await arrived.emit(id);
  }

  async function find(id: string): Promise<StoredRoom> {
    const room = ROOM_ID.test(id) ? await store.find(id) : undefined;
    if (!room) throw notFound('room');
    return room;
  }

  async function load(id: string): Promise<FiddleDocument> {
    await (await openRooms.ifOpen(id))?.document.save();
    const stored = await store.updatesAfter(id, 0);
    if (stored.length === 0) throw notFound('room');
    return documentOf(stored.map(({ update }) => update));
  }

  /** The change is committed, and every server's upkeep will find it, so this cannot fail it. */
  async function spreadState(id: string): Promise<void> {
    const report = (error: unknown): void => onError(error, id);
    bus.publish(id, { type: 'state' }).catch(report);
    await (await openRooms.ifOpen(id))?.refresh().catch(report);
  }

  async function putAside(id: string, fiddle: Fiddle, by: string | undefined): Promise<void> {
    const [newest] = await versions.list(id);
    const kept = newest && (await versions.find(id, newest.number));
    if (kept && isDeepStrictEqual(kept, { ...kept, ...fiddle })) return;
    await versions.add(id, { fiddle, by });
  }

  /** Call it under the room's lock, with the document as `load` gave it. */
  async function edit(id: string, { doc }: FiddleDocument, change: () => void): Promise<void> {
    const before = Y.encodeStateVector(doc);
    change();
    const revision = await store.append(id, Y.encodeStateAsUpdate(doc, before));
    await bus.publish(id, { type: 'edited', revision });
  }

  const announce: Rooms['announce'] = (id, topic) => bus.publish(id, { type: 'changed', topic });

  return {
    history: versions,
    announce,
    visit,
    isOccupied: (id) => occupancy.isOccupied(id),
    onCreate: created.add,
    onRun: ran.add,
    onArrival: arrived.add,
    close: () => openRooms.close(),
    secretsInHistory: (id) => secretsInHistory(versions, id),
    read: async (id) => (await load(id)).read(),
    tokenOf: async (id, identity) => admit((await find(id)).access, identity).token,

    async create(fiddle, { example, ...queueing } = {}) {
      assertFiddleFits(fiddle, limits);
      const id = newId(ID_CHARACTERS);
      const access = newAccess();
      const seed = Y.encodeStateAsUpdate(FiddleDocument.from(fiddle).doc);
      await store.create({ id, access, ...queueing }, seed);
      await created.emit({ roomId: id, example });
      const { host, edit, view } = access.links;
      return { id, hostToken: host, editToken: edit, viewToken: view };
    },

    async authorize(id, token, needed) {
      const { access } = await find(id);
      return { ...requireRole(access, token, needed), access };
    },

    async enter(id, token) {
      const { access } = await find(id);
      requireRole(access, token, 'view');
      const room = await openRooms.open(id, access);
      // Asked again, as the link may have been renewed while the room was loading.
      const identity = requireRole(room.access, token, 'view');
      if (!room.hasPlaceFor(identity.role))
        throw new Refusal(429, 'ROOM_FULL', 'The room is full.');
      return { room, identity };
    },

    async replace(id, fiddle, by) {
      assertFiddleFits(fiddle, limits);
      await bus.exclusively(id, async () => {
        const document = await load(id);
        await putAside(id, document.read(), by);
        await edit(id, document, () => document.replace(fiddle));
      });
      await announce(id, 'history');
    },

    async maskSecrets(id) {
      await bus.exclusively(id, async () => {
        const document = await load(id);
        await edit(id, document, () => maskDocument(document));
        await maskHistory({ versions, runs }, id);
      });
      await Promise.all([spreadState(id), announce(id, 'history')]);
    },

    async run(id, press) {
      assertFiddleFits(press.fiddle, limits);
      const run = await startSharedRun({ runs, versions, bus }, await find(id), press);
      if (!run.joined) {
        await spreadState(id);
        await ran.emit({ roomId: id, runId: run.id });
      }
      return run.id;
    },

    async changeAccess(id, change) {
      const access = await store.changeAccess(id, change);
      await spreadState(id);
      return access;
    },
  };
}
