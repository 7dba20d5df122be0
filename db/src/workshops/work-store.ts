import { and, eq, isNotNull, sql, type SQL } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { workshopWork as work } from './schema';

export type StoredWork = typeof work.$inferSelect;
export type WorkPlace = Pick<StoredWork, 'code' | 'pad' | 'page'>;

export interface WorkStore {
  /** Resolves with the place's work, which is another caller's if that one came first. */
  begin(begun: typeof work.$inferInsert): Promise<StoredWork>;
  find(place: WorkPlace): Promise<StoredWork | undefined>;
  findByRoom(roomId: string): Promise<StoredWork | undefined>;
  list(code: string, pad?: string): Promise<StoredWork[]>;
  /** Makes this the pad's latest run, and resolves with the ids of those that it replaces. */
  startRun(place: WorkPlace, runId: string): Promise<string[]>;
}

function inPad(code: string, pad: string | undefined): SQL | undefined {
  return and(eq(work.code, code), pad === undefined ? undefined : eq(work.pad, pad));
}

function at({ code, pad, page }: WorkPlace): SQL | undefined {
  return and(inPad(code, pad), eq(work.page, page));
}

export function createWorkStore(db: Database): WorkStore {
  const findWhere = async (condition: SQL | undefined): Promise<StoredWork | undefined> =>
    (await db.select().from(work).where(condition))[0];

  return {
    find: (place) => findWhere(at(place)),
    findByRoom: (roomId) => findWhere(eq(work.roomId, roomId)),
    list: (code, pad) => db.select().from(work).where(inPad(code, pad)),

    async begin(begun) {
      const [inserted] = await db.insert(work).values(begun).onConflictDoNothing().returning();
      const stored = inserted ?? (await findWhere(at(begun)));
      if (!stored) throw new Error(`Workshop ${begun.code} does not exist.`);
      return stored;
    },

    async startRun(place, runId) {
      const running = and(inPad(place.code, place.pad), isNotNull(work.runId));
      const earlier = await db.select({ runId: work.runId }).from(work).where(running);
      await db
        .update(work)
        .set({ runId: sql`case when ${work.page} = ${place.page} then ${runId} end` })
        .where(inPad(place.code, place.pad));
      return earlier.flatMap((row) => row.runId ?? []);
    },
  };
}
