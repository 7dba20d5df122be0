import { eq } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { workshopLearners as learners, workshopVotes as votes } from './schema';

export type Learner = typeof learners.$inferSelect;
export type Vote = typeof votes.$inferSelect;
export type LearnerUpdate = Partial<
  Pick<Learner, 'name' | 'tokenHash' | 'pad' | 'page' | 'handRaisedAt' | 'seenAt'>
>;

export interface LearnerStore {
  /** False if another learner of the workshop owns a pad of that name. */
  add(learner: typeof learners.$inferInsert): Promise<boolean>;
  findByToken(tokenHash: string): Promise<Learner | undefined>;
  /** In the order in which they joined. */
  list(code: string): Promise<Learner[]>;
  update(id: string, update: LearnerUpdate): Promise<void>;
  remove(id: string): Promise<void>;
  /** False if an earlier vote stays: any with `final`, otherwise one of another round. */
  vote(vote: Vote, final: boolean): Promise<boolean>;
  votes(code: string): Promise<Vote[]>;
}

export function createLearnerStore(db: Database): LearnerStore {
  return {
    async add(learner) {
      const rows = await db.insert(learners).values(learner).onConflictDoNothing().returning();
      return rows.length > 0;
    },

    async findByToken(tokenHash) {
      const [learner] = await db.select().from(learners).where(eq(learners.tokenHash, tokenHash));
      return learner;
    },

    list: (code) =>
      db.select().from(learners).where(eq(learners.code, code)).orderBy(learners.joinedAt),

    async update(id, update) {
      if (Object.values<unknown>(update).every((value) => value === undefined)) return;
      await db.update(learners).set(update).where(eq(learners.id, id));
    },

    async remove(id) {
      await db.delete(learners).where(eq(learners.id, id));
    },

    async vote(vote, final) {
      const insert = db.insert(votes).values(vote);
      const target = [votes.code, votes.learnerId, votes.page];
      const change = {
        target,
        set: { choice: vote.choice },
        setWhere: eq(votes.round, vote.round),
      };
      const cast = final ? insert.onConflictDoNothing() : insert.onConflictDoUpdate(change);
      return (await cast.returning()).length > 0;
    },

    votes: (code) => db.select().from(votes).where(eq(votes.code, code)),
  };
}
