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
import { applyReplacement, FiddleDocument, sameFiddle, type Deed } from '@streamfiddle/document';
import type { FastifyBaseLogger } from 'fastify';
import * as Y from 'yjs';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import { Refusal, notFound } from '../http/refusal';
import { newId } from '../http/tokens';
import type { Runs } from '../runs/runs';
import type { SecretSearch } from '../secrets/secret-search';
import { admit, newAccess, requireRole, type Identity } from './access';
import { keepVersion } from './kept-versions';
import { documentOf } from './live-document';
import type { LiveRoom } from './live-room';
import { createOpenRooms, type OpenRoomsTiming } from './open-rooms';
import { startRoomExpiry } from './room-expiry';
import { maskDocument, maskHistory, secretsInHistory } from './room-secrets';
import { startSharedRun, type RunPress } from './shared-run';

const ID_CHARACTERS = 10;
const ROOM_ID = /^[a-z\d]{1,64}$/;

export interface RoomsParts {
  db: Database;
  redis: Redis;
  channels: Channels;
  runs: Runs;
  search: SecretSearch;
  limits: Limits;
  log: FastifyBaseLogger;
  /** Without it, rooms are kept for good. */
  retentionDays?: number | undefined;
  timing?: OpenRoomsTiming;
}

export interface RoomOptions extends Pick<NewRoom, 'owner' | 'priority'> {
  /** The example that the room is made from. */
  example?: string | undefined;
  /** The room that it is a copy of, which the caller may watch. */
  forkOf?: string | undefined;
}

type Creation = { roomId: string } & Pick<RoomOptions, 'example' | 'forkOf'>;

interface Press {
  roomId: string;
  runId: string;
  member: string;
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
  /** Adds a version, unless a recent one holds this fiddle. Resolves with the version's number. */
  keep(id: string, fiddle: Fiddle, by?: string): Promise<number>;
  /** Keeps what the room holds as a version, puts this fiddle in its place, and tells the room. */
  replace(id: string, fiddle: Fiddle, deed: Deed): Promise<void>;
  /** Runs the task on the stored document under the room's lock, and commits what it changes. */
  withDocument<Result>(id: string, task: (doc: Y.Doc) => Result): Promise<Result>;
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
  onCreate(listener: Listener<Creation>): void;
  onRun(listener: Listener<Press>): void;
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

export function createRooms(parts: RoomsParts): Rooms {
  const { db, redis, channels, runs, search, limits, log, retentionDays, timing } = parts;
  const store = createRoomStore(db);
  const versions = createVersionStore(db);
  const bus = createRoomBus(redis, channels);
  const occupancy = createRoomOccupancy(redis);
  const created = signal<Creation>();
  const ran = signal<Press>();
  const arrived = signal<string>();

  const onError = (err: unknown, roomId: string): void =>
    log.warn({ err, roomId }, 'room upkeep failed');
  const openRooms = createOpenRooms(
    { store, versions, bus, limits, onOccupied: visit, onError },
    timing,
  );
  const expiry = retentionDays === undefined ? null : startRoomExpiry(store, retentionDays, log);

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

  /** Call it under the room's lock, with the document as `load` gave it. */
  async function edit<Result>(id: string, doc: Y.Doc, change: () => Result): Promise<Result> {
    const updates: Uint8Array[] = [];
    doc.on('update', (update) => updates.push(update));
    const result = change();
    if (updates.length === 0) return result;
    const revision = await store.append(id, Y.mergeUpdates(updates));
    await bus.publish(id, { type: 'edited', revision });
    return result;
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
    secretsInHistory: (id) => secretsInHistory({ versions, search }, id),
    read: async (id) => (await load(id)).read(),
    tokenOf: async (id, identity) => admit((await find(id)).access, identity).token,

    close() {
      expiry?.stop();
      return openRooms.close();
    },

    async create(fiddle, { example, forkOf, ...queueing } = {}) {
      assertFiddleFits(fiddle, limits);
      const id = newId(ID_CHARACTERS);
      const access = newAccess();
      const seed = Y.encodeStateAsUpdate(FiddleDocument.from(fiddle).doc);
      await store.create({ id, access, ...queueing }, seed);
      await created.emit({ roomId: id, example, forkOf });
      const { host, edit, view } = access.links;
      return { id, hostToken: host, editToken: edit, viewToken: view };
    },

    async authorize(id, token, needed) {
      const room = await find(id);
      const identity = requireRole(room.access, token, needed);
      // A room can be read while the disk is full.
      await store.noteVisit(room).catch((error: unknown) => onError(error, id));
      return { ...identity, access: room.access };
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

    async keep(id, fiddle, by) {
      assertFiddleFits(fiddle, limits);
      const number = await bus.exclusively(id, () => keepVersion(versions, id, { fiddle, by }));
      await announce(id, 'history');
      return number;
    },

    async replace(id, fiddle, deed) {
      assertFiddleFits(fiddle, limits);
      await bus.exclusively(id, async () => {
        const document = await load(id);
        const held = document.read();
        if (sameFiddle(held, fiddle)) return;
        await keepVersion(versions, id, { fiddle: held, by: deed.by });
        await edit(id, document.doc, () => applyReplacement(document, { whole: fiddle }, deed));
      });
      await announce(id, 'history');
    },

    withDocument: (id, task) =>
      bus.exclusively(id, async () => {
        const { doc } = await load(id);
        return edit(id, doc, () => task(doc));
      }),

    async maskSecrets(id) {
      await bus.exclusively(id, async () => {
        const document = await load(id);
        const { doc } = document;
        const secrets = await search.locate(document.read());
        await edit(id, doc, () => doc.transact(() => maskDocument(document, secrets)));
        await maskHistory({ versions, search, runs }, id);
      });
      await Promise.all([spreadState(id), announce(id, 'history')]);
    },

    async run(id, press) {
      assertFiddleFits(press.fiddle, limits);
      const run = await startSharedRun({ runs, versions, bus }, await find(id), press);
      if (!run.joined) {
        await spreadState(id);
        await ran.emit({ roomId: id, runId: run.id, member: press.member });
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
