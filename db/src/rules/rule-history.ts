import type { DeletedRule } from '@streamfiddle/core/rules';
import { and, desc, eq, notInArray } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { deletedRules, pastStreams } from './schema';

export const DELETED_RULES_KEPT = 40;

export type StoredPastStream = typeof pastStreams.$inferSelect;
export type RuleText = Omit<DeletedRule, 'deletedAt'>;

/** What restarts and deletions have taken from a room. Lists are newest first. */
export interface RuleHistory {
  pastStreams(roomId: string): Promise<StoredPastStream[]>;
  savePastStream(past: StoredPastStream): Promise<void>;
  deletePastStream(epoch: string): Promise<void>;
  deletedRules(roomId: string): Promise<(DeletedRule & { position: number })[]>;
  /** The oldest make way once the list is full. */
  addDeletedRules(roomId: string, rules: RuleText[]): Promise<void>;
  rewriteDeletedRule(position: number, sql: string): Promise<void>;
}

export function createRuleHistory(db: Database): RuleHistory {
  return {
    pastStreams: (roomId) =>
      db
        .select()
        .from(pastStreams)
        .where(eq(pastStreams.roomId, roomId))
        .orderBy(desc(pastStreams.endedAt)),

    async savePastStream(past) {
      await db
        .insert(pastStreams)
        .values(past)
        .onConflictDoUpdate({ target: pastStreams.epoch, set: past });
    },

    async deletePastStream(epoch) {
      await db.delete(pastStreams).where(eq(pastStreams.epoch, epoch));
    },

    deletedRules: (roomId) =>
      db
        .select()
        .from(deletedRules)
        .where(eq(deletedRules.roomId, roomId))
        .orderBy(desc(deletedRules.position)),

    async addDeletedRules(roomId, rules) {
      if (rules.length === 0) return;
      const deletedAt = Date.now();
      await db
        .insert(deletedRules)
        .values(rules.map(({ name, sql, from }) => ({ roomId, name, sql, from, deletedAt })));
      const ofRoom = eq(deletedRules.roomId, roomId);
      const kept = db
        .select({ position: deletedRules.position })
        .from(deletedRules)
        .where(ofRoom)
        .orderBy(desc(deletedRules.position))
        .limit(DELETED_RULES_KEPT);
      await db.delete(deletedRules).where(and(ofRoom, notInArray(deletedRules.position, kept)));
    },

    async rewriteDeletedRule(position, sql) {
      await db.update(deletedRules).set({ sql }).where(eq(deletedRules.position, position));
    },
  };
}
