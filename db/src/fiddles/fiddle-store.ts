import { isDeepStrictEqual } from 'node:util';
import type { Fiddle } from '@streamfiddle/core/fiddles';
import { and, asc, eq } from 'drizzle-orm';
import type { Database, Transaction } from '../postgres/connection';
import { runs } from '../runs/schema';
import { addHold, dropHolds, type Hold } from './holds';
import { fiddles, links, recordings } from './schema';

export interface StoredFiddle {
  digest: string;
  /** Null once it has been taken down: by the operator if it is permanent, or else by its sharers. */
  content: Fiddle | null;
  permanent: boolean;
}

export type Claim = 'held' | 'names-another' | 'taken-down';

export interface FiddleStore {
  /** Stores the fiddle under this code, with its recording. Safe to repeat. */
  claim(shortCode: string, digest: string, content: Fiddle, hold: Hold): Promise<Claim>;
  find(shortCode: string): Promise<StoredFiddle | undefined>;
  /** The recording with this id, or without one the recording that the bare link shows. */
  findRecording(shortCode: string, runId?: string): Promise<string | undefined>;
  isRecording(runId: string): Promise<boolean>;
  /**
   * Ends a token's links to the fiddle, whose text goes with the last hold on it. Undefined if there
   * is no such fiddle.
   */
  withdraw(
    shortCode: string,
    tokenHash: string,
  ): Promise<'gone' | 'kept' | 'not-maker' | undefined>;
  /** Deletes its text and recordings, whoever holds them. False if there is no such fiddle. */
  takeDown(shortCode: string): Promise<boolean>;
}

const STORED = { digest: fiddles.digest, content: fiddles.content, permanent: fiddles.permanent };

/** Sharing and taking down take turns, so that neither acts on what the other is changing. */
async function lock(
  transaction: Transaction,
  shortCode: string,
): Promise<StoredFiddle | undefined> {
  const [row] = await transaction
    .select(STORED)
    .from(fiddles)
    .where(eq(fiddles.shortCode, shortCode))
    .for('update');
  return row;
}

export function createFiddleStore(db: Database): FiddleStore {
  return {
    async find(shortCode) {
      const [row] = await db.select(STORED).from(fiddles).where(eq(fiddles.shortCode, shortCode));
      return row;
    },

    claim: (shortCode, digest, content, hold) =>
      db.transaction(async (transaction): Promise<Claim> => {
        const added = await transaction
          .insert(fiddles)
          .values({ shortCode, digest, content, permanent: hold.tokenHash === null })
          .onConflictDoNothing()
          .returning({ shortCode: fiddles.shortCode });
        const isNew = added.length > 0;
        const stored = isNew ? undefined : await lock(transaction, shortCode);
        if (stored?.content === null && stored.digest === digest) {
          if (stored.permanent) return 'taken-down';
          await transaction
            .update(fiddles)
            .set({ content })
            .where(eq(fiddles.shortCode, shortCode));
        } else if (!isNew && !isDeepStrictEqual(stored?.content, content)) {
          return 'names-another';
        }
        await addHold(transaction, { shortCode, digest, isNew }, hold);
        return 'held';
      }),

    async findRecording(shortCode, runId) {
      const [row] = await db
        .select({ runId: recordings.runId })
        .from(recordings)
        .where(
          and(
            eq(recordings.shortCode, shortCode),
            runId === undefined ? eq(recordings.listed, true) : eq(recordings.runId, runId),
          ),
        )
        .orderBy(asc(recordings.position))
        .limit(1);
      return row?.runId;
    },

    isRecording: async (runId) => (await db.$count(recordings, eq(recordings.runId, runId))) > 0,

    withdraw: (shortCode, tokenHash) =>
      db.transaction(async (transaction) => {
        const stored = await lock(transaction, shortCode);
        if (!stored) return undefined;
        if (stored.content === null) return 'gone';
        if (!(await dropHolds(transaction, shortCode, tokenHash))) return 'not-maker';
        const others = await transaction.$count(links, eq(links.shortCode, shortCode));
        if (stored.permanent || others > 0) return 'kept';
        await transaction
          .update(fiddles)
          .set({ content: null })
          .where(eq(fiddles.shortCode, shortCode));
        return 'gone';
      }),

    takeDown: (shortCode) =>
      db.transaction(async (transaction) => {
        const [fiddle] = await transaction
          .update(fiddles)
          .set({ content: null, permanent: true })
          .where(eq(fiddles.shortCode, shortCode))
          .returning({ digest: fiddles.digest });
        if (!fiddle) return false;
        await transaction.delete(links).where(eq(links.shortCode, shortCode));
        await transaction.delete(recordings).where(eq(recordings.shortCode, shortCode));
        await transaction.delete(runs).where(eq(runs.fiddleDigest, fiddle.digest));
        return true;
      }),
  };
}
