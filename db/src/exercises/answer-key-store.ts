import { eq } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { answerKeys } from './schema';

export interface AnswerKeyStore {
  /** Undefined if nothing is stored under the digest. */
  find(digest: string): Promise<unknown>;
  /** The first answer stays, so that everyone is checked against the same one. */
  keep(digest: string, answer: object): Promise<void>;
}

export function createAnswerKeyStore(db: Database): AnswerKeyStore {
  return {
    async find(digest) {
      const [row] = await db.select().from(answerKeys).where(eq(answerKeys.digest, digest));
      return row?.answer;
    },

    async keep(digest, answer) {
      await db.insert(answerKeys).values({ digest, answer }).onConflictDoNothing();
    },
  };
}
