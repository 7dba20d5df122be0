import type { Limits } from '@streamfiddle/core/limits';
import type { Role, Version } from '@streamfiddle/core/rooms';
import type {
  RoomAccess,
  RoomBus,
  RoomNews,
  RoomStore,
  VersionStore,
} from '@streamfiddle/db/rooms';
import { EventEmitter } from 'node:events';
import { notFound } from '../http/refusal';
import { inTurn } from './in-turn';
import { LiveDocument } from './live-document';
import { PresenceBoard } from './presence-board';
import { awarenessFrame, syncFrame } from './yjs-frames';

export interface LiveRoomParts {
  store: RoomStore;
  versions: VersionStore;
  bus: RoomBus;
  limits: Pick<Limits, 'roomBytes' | 'socketsPerRoom'>;
  /** Someone is in the room: called as the first arrives, and on each `upkeep` after. */
  onOccupied(roomId: string): Promise<void>;
  onError(error: unknown, roomId: string): void;
}

interface LiveRoomEvents {
  /** For every Yjs socket but the sender. */
  frame: [frame: Uint8Array, sender?: unknown];
  /** `access` or `latest` has changed. */
  state: [];
  changed: [topic: string];
}

/** A room that is open on this server, kept level with its copies on the others. */
export class LiveRoom extends EventEmitter<LiveRoomEvents> {
  readonly id: string;
  readonly document: LiveDocument;
  readonly presence: PresenceBoard;
  access: RoomAccess;
  latest: Version | null = null;
  readonly #parts: LiveRoomParts;
  #unsubscribe: (() => void) | undefined;
  #sockets = 0;
  #editorSockets = 0;
  #lastUsedAt = Date.now();

  private constructor(id: string, access: RoomAccess, parts: LiveRoomParts) {
    super();
    this.setMaxListeners(0);
    this.id = id;
    this.access = access;
    this.#parts = parts;
    this.document = new LiveDocument({
      roomId: id,
      store: parts.store,
      maxBytes: parts.limits.roomBytes,
      onUpdate: (update, sender) => this.emit('frame', syncFrame('update', update), sender),
      onCommit: (revision) => this.#publish({ type: 'edited', revision }),
    });
    this.presence = new PresenceBoard((all, local) => {
      this.emit('frame', awarenessFrame(all));
      if (local.length > 0) this.#publish({ type: 'presence', entries: local });
    });
  }

  /** Subscribes before it loads, so that nothing falls between the two. */
  static async open(id: string, access: RoomAccess, parts: LiveRoomParts): Promise<LiveRoom> {
    const room = new LiveRoom(id, access, parts);
    room.#unsubscribe = await parts.bus.subscribe(id, {
      news: (news, own) => room.#hear(news, own),
      resumed: () => {
        room.#inBackground(room.refresh());
        room.#publish({ type: 'hello' });
        room.emit('changed', '*');
      },
    });
    room.#publish({ type: 'hello' });
    return room;
  }

  /** How long the room has been empty; zero while it has sockets or edits to save. */
  get idleMs(): number {
    return this.#sockets > 0 || !this.document.saved ? 0 : Date.now() - this.#lastUsedAt;
  }

  /** Viewers do not count against editors, so no crowd of them keeps an editor out. */
  hasPlaceFor(role: Role): boolean {
    const taken = role === 'view' ? this.#sockets : this.#editorSockets;
    return role === 'host' || taken < this.#parts.limits.socketsPerRoom;
  }

  /** Keeps the room loaded until the returned function is called, once. */
  hold(role: Role = 'view'): () => void {
    const editors = role === 'view' ? 0 : 1;
    this.#editorSockets += editors;
    if (this.#sockets++ === 0) this.#inBackground(this.#parts.onOccupied(this.id));
    return () => {
      this.#editorSockets -= editors;
      this.#sockets--;
      this.#lastUsedAt = Date.now();
    };
  }

  /** A failure is tried again by the next save, or by `upkeep`. */
  saveSoon(): void {
    this.#inBackground(this.document.save());
  }

  /** Reads from Postgres whatever has changed. */
  readonly refresh = inTurn(async () => {
    const { store, versions } = this.#parts;
    const [stored, run] = await Promise.all([store.find(this.id), versions.latestRun(this.id)]);
    if (!stored) throw notFound('room');
    if (this.#sockets > 0) this.#inBackground(store.noteVisit(stored));
    const before = JSON.stringify([this.access, this.latest]);
    this.access = stored.access;
    this.latest = run?.version ?? null;
    if (JSON.stringify([this.access, this.latest]) !== before) this.emit('state');
    if (stored.revision > this.document.revision) await this.document.catchUp();
  });

  /** Makes up for lost messages and failed saves. Call it every few seconds. */
  readonly upkeep = inTurn(async () => {
    this.presence.expire();
    if (this.#sockets > 0) this.#inBackground(this.#parts.onOccupied(this.id));
    await this.document.save();
    await this.refresh();
    await this.document.compactIfLong();
  });

  async close(): Promise<void> {
    this.#unsubscribe?.();
    this.presence.flush();
    await this.document.save();
  }

  #hear(news: RoomNews, own: boolean): void {
    switch (news.type) {
      case 'edited':
        if (news.revision > this.document.revision) this.#inBackground(this.document.catchUp());
        break;
      case 'state':
        if (!own) this.#inBackground(this.refresh());
        break;
      case 'changed':
        this.emit('changed', news.topic);
        break;
      case 'presence':
        if (!own) this.presence.relay(news.entries);
        break;
      case 'hello':
        if (!own) this.#publish({ type: 'presence', entries: this.presence.local() });
        break;
    }
  }

  #publish(news: RoomNews): void {
    this.#inBackground(this.#parts.bus.publish(this.id, news));
  }

  #inBackground(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.#parts.onError(error, this.id));
  }
}
