import type { RoomAccess } from '@streamfiddle/db/rooms';
import { LiveRoom, type LiveRoomParts } from './live-room';

export interface OpenRoomsTiming {
  upkeepMs: number;
  /** An empty room stays loaded this long, which covers a reload or a dropped connection. */
  idleMs: number;
}

const TIMING: OpenRoomsTiming = { upkeepMs: 3000, idleMs: 30_000 };

/** The rooms that this server holds in memory. */
export interface OpenRooms {
  /** Loads the room if need be, and brings it level with Postgres. */
  open(id: string, access: RoomAccess): Promise<LiveRoom>;
  ifOpen(id: string): Promise<LiveRoom | undefined>;
  close(): Promise<void>;
}

export function createOpenRooms(parts: LiveRoomParts, timing = TIMING): OpenRooms {
  const rooms = new Map<string, Promise<LiveRoom>>();

  async function tend(id: string, opening: Promise<LiveRoom>): Promise<void> {
    const room = await opening;
    if (room.idleMs < timing.idleMs) return room.upkeep();
    // Safe to forget at once: an idle room has nothing unsaved, so the next copy loads it all.
    rooms.delete(id);
    await room.close();
    await room.document.compact();
  }

  const timer = setInterval(() => {
    for (const [id, opening] of rooms) {
      tend(id, opening).catch((error: unknown) => parts.onError(error, id));
    }
  }, timing.upkeepMs).unref();

  return {
    async open(id, access) {
      let opening = rooms.get(id);
      if (!opening) {
        opening = LiveRoom.open(id, access, parts);
        rooms.set(id, opening);
        opening.catch(() => rooms.delete(id));
      }
      const room = await opening;
      // Held, or a slow database could let the room be unloaded before its caller has entered.
      const release = room.hold();
      await room.refresh().finally(release);
      return room;
    },

    ifOpen: async (id) => rooms.get(id)?.catch(() => undefined),

    async close() {
      clearInterval(timer);
      const closing = [...rooms].map(([id, opening]) =>
        opening.then((room) => room.close()).catch((error: unknown) => parts.onError(error, id)),
      );
      rooms.clear();
      await Promise.all(closing);
    },
  };
}
