import { and, eq, gt, inArray, lt, sql } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { runs } from '../runs/schema';
import { workshopWork } from '../workshops/schema';
import { roomUpdates, rooms, type RoomAccess } from './schema';

export type StoredRoom = typeof rooms.$inferSelect;
export type NewRoom = Omit<typeof rooms.$inferInsert, 'revision'>;

const VISIT_NOTED_MS = 60 * 60 * 1000;
const ROOMS_PER_DELETION = 100;

export interface StoredUpdate {
  revision: number;
  update: Uint8Array;
}

export interface RoomStore {
  /** The seed is stored with the room, so no document is ever seeded twice. */
  create(room: NewRoom, seed: Uint8Array): Promise<void>;
  find(id: string): Promise<StoredRoom | undefined>;
  changeAccess(id: string, change: (access: RoomAccess) => RoomAccess): Promise<RoomAccess>;
  /** Resolves with the update's revision once it is committed. */
  append(id: string, update: Uint8Array): Promise<number>;
  /** Everything that a reader at this revision lacks, whatever has been compacted since. */
  updatesAfter(id: string, revision: number): Promise<StoredUpdate[]>;
  compact(id: string, merge: (updates: Uint8Array[]) => Uint8Array): Promise<void>;
  /** Writes at most once an hour. */
  noteVisit(room: StoredRoom): Promise<void>;
  /**
   * Deletes the rooms last visited before then, with their history and rules, and counts them. Their
   * runs then expire like any other, and a learner's page that was in one begins afresh.
   */
  expire(before: Date): Promise<number>;
}

export function createRoomStore(db: Database): RoomStore {
  const updatesAfter: RoomStore['updatesAfter'] = (id, revision) =>
    db
      .select({ revision: roomUpdates.revision, update: roomUpdates.update })
      .from(roomUpdates)
      .where(and(eq(roomUpdates.roomId, id), gt(roomUpdates.revision, revision)))
      .orderBy(roomUpdates.revision);

  const expireSome = (before: Date): Promise<number> =>
    db.transaction(async (tx) => {
      // Locked, so that a visit either saves a room or finds it gone.
      const unvisited = await tx
        .select({ id: rooms.id })
        .from(rooms)
        .where(lt(rooms.visitedAt, before))
        .limit(ROOMS_PER_DELETION)
        .for('update', { skipLocked: true });
      const ids = unvisited.map(({ id }) => id);
      await tx.update(runs).set({ roomId: null }).where(inArray(runs.roomId, ids));
      await tx.delete(workshopWork).where(inArray(workshopWork.roomId, ids));
      await tx.delete(rooms).where(inArray(rooms.id, ids));
      return ids.length;
    });

  return {
    updatesAfter,

    async noteVisit({ id, visitedAt }) {
      if (Date.now() - visitedAt.getTime() < VISIT_NOTED_MS) return;
      await db.update(rooms).set({ visitedAt: new Date() }).where(eq(rooms.id, id));
    },

    async expire(before) {
      let total = 0;
      for (let deleted; (deleted = await expireSome(before)) > 0;) total += deleted;
      return total;
    },

    create: (room, seed) =>
      db.transaction(async (tx) => {
        await tx.insert(rooms).values({ ...room, revision: 1 });
        await tx.insert(roomUpdates).values({ roomId: room.id, revision: 1, update: seed });
      }),

    async find(id) {
      const [room] = await db.select().from(rooms).where(eq(rooms.id, id));
      return room;
    },

    changeAccess: (id, change) =>
      db.transaction(async (tx) => {
        const [room] = await tx.select().from(rooms).where(eq(rooms.id, id)).for('no key update');
        if (!room) throw new Error(`Room ${id} does not exist.`);
        const access = change(room.access);
        await tx.update(rooms).set({ access }).where(eq(rooms.id, id));
        return access;
      }),

    // One statement, as it runs for nearly every keystroke.
    async append(id, update) {
      const [row] = await db.execute<{ revision: string }>(sql`
        with next as (
          update ${rooms} set revision = revision + 1 where id = ${id} returning id, revision
        )
        insert into ${roomUpdates} (room_id, revision, "update")
        select id, revision, ${sql.param(update, roomUpdates.update)}::bytea from next
        returning revision`);
      if (!row) throw new Error(`Room ${id} does not exist.`);
      return Number(row.revision);
    },

    // Merged outside the transaction, so typing is not held up. Later updates are left alone.
    async compact(id, merge) {
      const stored = await updatesAfter(id, 0);
      const last = stored.at(-1);
      if (!last || stored.length === 1) return;
      const merged = merge(stored.map(({ update }) => update));
      const ofRoom = eq(roomUpdates.roomId, id);
      await db.transaction(async (tx) => {
        // Two servers compacting at once would deadlock on each other's rows.
        await tx.execute(sql`select pg_advisory_xact_lock(hashtextextended(${id}, 0))`);
        await tx
          .update(roomUpdates)
          .set({ update: merged })
          .where(and(ofRoom, eq(roomUpdates.revision, last.revision)));
        await tx.delete(roomUpdates).where(and(ofRoom, lt(roomUpdates.revision, last.revision)));
      });
    },
  };
}
