import type { Fiddle } from '@streamfiddle/core/fiddles';
import { and, asc, eq } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { runs } from '../runs/schema';
import { fiddles, recordings } from './schema';

export interface StoredFiddle {
  digest: string;
  /** Null once it has been taken down. */
  content: Fiddle | null;
}

export interface FiddleStore {
  /** Stores the fiddle unless the code is taken, and answers whatever the code now names. */
  claim(shortCode: string, digest: string, content: Fiddle): Promise<StoredFiddle>;
  find(shortCode: string): Promise<StoredFiddle | undefined>;
  /** The run must be in Postgres. From now on it never expires. */
  addRecording(shortCode: string, runId: string): Promise<void>;
  /** The recording with this id, or without one the fiddle's first. */
  findRecording(shortCode: string, runId?: string): Promise<string | undefined>;
  /** Deletes its text and recordings. False if there is no such fiddle. */
  takeDown(shortCode: string): Promise<boolean>;
}

export function createFiddleStore(db: Database): FiddleStore {
  async function find(shortCode: string): Promise<StoredFiddle | undefined> {
    const [row] = await db
      .select({ digest: fiddles.digest, content: fiddles.content })
      .from(fiddles)
      .where(eq(fiddles.shortCode, shortCode));
    return row;
  }

  return {
    find,

    async claim(shortCode, digest, content) {
      const added = await db
        .insert(fiddles)
        .values({ shortCode, digest, content })
        .onConflictDoNothing()
        .returning({ shortCode: fiddles.shortCode });
      const stored = added.length > 0 ? { digest, content } : await find(shortCode);
      if (!stored) throw new Error(`Fiddle ${shortCode} was deleted while it was being saved.`);
      return stored;
    },

    async addRecording(shortCode, runId) {
      await db.insert(recordings).values({ shortCode, runId }).onConflictDoNothing();
    },

    async findRecording(shortCode, runId) {
      const [row] = await db
        .select({ runId: recordings.runId })
        .from(recordings)
        .where(
          and(
            eq(recordings.shortCode, shortCode),
            runId === undefined ? undefined : eq(recordings.runId, runId),
          ),
        )
        .orderBy(asc(recordings.position))
        .limit(1);
      return row?.runId;
    },

    takeDown: (shortCode) =>
      db.transaction(async (transaction) => {
        const [fiddle] = await transaction
          .update(fiddles)
          .set({ content: null })
          .where(eq(fiddles.shortCode, shortCode))
          .returning({ digest: fiddles.digest });
        if (!fiddle) return false;
        await transaction.delete(recordings).where(eq(recordings.shortCode, shortCode));
        await transaction.delete(runs).where(eq(runs.fiddleDigest, fiddle.digest));
        return true;
      }),
  };
}
