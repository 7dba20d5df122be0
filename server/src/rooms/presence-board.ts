import { presenceSchema } from '@streamfiddle/core/rooms';
import type { PresenceEntry } from '@streamfiddle/db/rooms';
import type { Identity } from './access';

/** Clients echo every awareness frame, so each one sent costs a frame from every peer. */
const COALESCE_MS = 40;
/** Clients renew their state every 15 s, and forget a peer after this long. */
const EXPIRY_MS = 30_000;
const MAX_STATE_CHARACTERS = 4096;

/** A client's awareness state as its frame holds it. */
export type Announcement = Omit<PresenceEntry, 'member'>;

interface Place {
  entry: PresenceEntry;
  /** The socket, or null where it is on another server. */
  owner: object | null;
  seenAt: number;
}

/** Who is in a room, on any server. A socket speaks only for one client, its own. */
export class PresenceBoard {
  readonly #places = new Map<number, Place>();
  readonly #clientOf = new WeakMap<object, number>();
  readonly #changed = new Map<number, Place>();
  readonly #onChange: (all: PresenceEntry[], local: PresenceEntry[]) => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(onChange: (all: PresenceEntry[], local: PresenceEntry[]) => void) {
    this.#onChange = onChange;
  }

  all(): PresenceEntry[] {
    return [...this.#places.values()].map(({ entry }) => entry);
  }

  local(): PresenceEntry[] {
    return localEntries(this.#places);
  }

  /** Throws if the state is no JSON. */
  announce(socket: object, { member, role }: Identity, announced: Announcement): void {
    const { client, clock, state } = announced;
    const own = this.#clientOf.get(socket);
    const known = this.#places.get(client);
    if (own !== undefined && own !== client) return;
    if (known && known.entry.member !== member) return;
    if (state === null) {
      if (known?.owner === socket) this.#set({ ...announced, member }, socket);
      return;
    }
    // An echo of someone else's state never has a newer clock.
    if ((known && clock <= known.entry.clock) || state.length > MAX_STATE_CHARACTERS) return;
    const presence = presenceSchema.safeParse(JSON.parse(state));
    if (!presence.success) return;
    this.#clientOf.set(socket, client);
    const stamped = JSON.stringify({ ...presence.data, member: { id: member, role } });
    this.#set({ client, clock, member, state: stamped }, socket);
  }

  leave(socket: object): void {
    for (const { entry, owner } of this.#places.values()) {
      if (owner === socket) this.#set({ ...entry, state: null }, socket);
    }
  }

  /** Takes what another server has accepted. */
  relay(entries: readonly PresenceEntry[]): void {
    for (const entry of entries) {
      const known = this.#places.get(entry.client);
      const newer = !known || entry.clock > known.entry.clock;
      const left = entry.state === null && entry.clock === known?.entry.clock && !known.owner;
      if (newer || left) this.#set(entry, null);
    }
  }

  /** Forgets the people of a server that has died. */
  expire(): void {
    for (const { entry, owner, seenAt } of this.#places.values()) {
      if (!owner && Date.now() - seenAt > EXPIRY_MS) this.#set({ ...entry, state: null }, null);
    }
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#changed.size === 0) return;
    const all = [...this.#changed.values()].map(({ entry }) => entry);
    const local = localEntries(this.#changed);
    this.#changed.clear();
    this.#onChange(all, local);
  }

  #set(entry: PresenceEntry, owner: object | null): void {
    const place = { entry, owner, seenAt: Date.now() };
    if (entry.state === null) this.#places.delete(entry.client);
    else this.#places.set(entry.client, place);
    this.#changed.set(entry.client, place);
    this.#timer ??= setTimeout(() => this.flush(), COALESCE_MS);
  }
}

function localEntries(places: Map<number, Place>): PresenceEntry[] {
  return [...places.values()].filter(({ owner }) => owner).map(({ entry }) => entry);
}
