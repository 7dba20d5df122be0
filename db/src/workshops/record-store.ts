import type { Trouble } from '@streamfiddle/teaching/workshops';
import { and, eq, isNull, sql } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { workshopRecords as records } from './schema';

export type PageRecord = typeof records.$inferSelect;
export type RecordPlace = Pick<PageRecord, 'code' | 'page'>;

export interface CheckedAnswer {
  answer: string;
  /** Null for a pass. */
  failure: Trouble | null;
  /** Everyone who was in the pad. */
  people: { id: string; name: string }[];
}

/** Each person's results, written when they are earned. Nothing after a first pass is recorded. */
export interface RecordStore {
  list(code: string, person?: string): Promise<PageRecord[]>;
  /** True if the person had not opened the page before. */
  begin(place: RecordPlace, person: string): Promise<boolean>;
  /** A null error is a run that works. */
  recordRun(place: RecordPlace, people: string[], runError: string | null): Promise<void>;
  recordCheck(place: RecordPlace, checked: CheckedAnswer): Promise<void>;
  remove(code: string, person: string): Promise<void>;
}

export function createRecordStore(db: Database): RecordStore {
  const target = [records.code, records.person, records.page];
  const setWhere = isNull(records.passedAt);

  return {
    list: (code, person) =>
      db
        .select()
        .from(records)
        .where(
          and(
            eq(records.code, code),
            person === undefined ? undefined : eq(records.person, person),
          ),
        ),

    async begin({ code, page }, person) {
      const insert = db.insert(records).values({ code, page, person });
      return (await insert.onConflictDoNothing().returning()).length > 0;
    },

    async recordRun({ code, page }, people, runError) {
      if (people.length === 0) return;
      await db
        .insert(records)
        .values(people.map((person) => ({ code, page, person, runError })))
        .onConflictDoUpdate({ target, setWhere, set: { runError } });
    },

    async recordCheck({ code, page }, { answer, failure, people }) {
      if (people.length === 0) return;
      const outcome = {
        lastAnswer: answer,
        lastFailure: failure,
        runError: null,
        passedAt: failure ? null : sql`now()`,
      };
      const rows = people.map(({ id }) => {
        const partners = people.filter((other) => other.id !== id).map(({ name }) => name);
        return { ...outcome, code, page, person: id, partners, attempts: 1 };
      });
      const attempts = sql`${records.attempts} + 1`;
      await db
        .insert(records)
        .values(rows)
        .onConflictDoUpdate({
          target,
          setWhere,
          set: { ...outcome, attempts, partners: sql`excluded.partners` },
        });
    },

    async remove(code, person) {
      await db.delete(records).where(and(eq(records.code, code), eq(records.person, person)));
    },
  };
}
