import { and, asc, eq } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { rules, streams, type StoredRule, type StreamSettings } from './schema';

export type { StoredRule, StreamSettings };

export interface RuleStore {
  findStream(roomId: string): Promise<StreamSettings | undefined>;
  saveStream(settings: StreamSettings): Promise<void>;
  /** In the order in which they were added. */
  list(roomId: string): Promise<StoredRule[]>;
  add(rule: StoredRule): Promise<void>;
  /** Changes nothing if the rule has been given another run since it was read. */
  update(rule: Pick<StoredRule, 'id' | 'runId'>, change: Partial<StoredRule>): Promise<void>;
  delete(id: string): Promise<void>;
  /** Gives the room these settings and only these rules, in one step. */
  replaceAll(settings: StreamSettings, rules: StoredRule[]): Promise<void>;
}

export function createRuleStore(db: Database): RuleStore {
  return {
    async findStream(roomId) {
      const [settings] = await db.select().from(streams).where(eq(streams.roomId, roomId));
      return settings;
    },

    async saveStream(settings) {
      await db
        .insert(streams)
        .values(settings)
        .onConflictDoUpdate({ target: streams.roomId, set: settings });
    },

    async list(roomId) {
      const rows = await db
        .select()
        .from(rules)
        .where(eq(rules.roomId, roomId))
        .orderBy(asc(rules.position));
      return rows.map(({ position, ...rule }) => rule);
    },

    async add(rule) {
      await db.insert(rules).values(rule);
    },

    async update({ id, runId }, change) {
      await db
        .update(rules)
        .set(change)
        .where(and(eq(rules.id, id), eq(rules.runId, runId)));
    },

    async delete(id) {
      await db.delete(rules).where(eq(rules.id, id));
    },

    replaceAll: (settings, all) =>
      db.transaction(async (tx) => {
        await tx.update(streams).set(settings).where(eq(streams.roomId, settings.roomId));
        await tx.delete(rules).where(eq(rules.roomId, settings.roomId));
        if (all.length > 0) await tx.insert(rules).values(all);
      }),
  };
}
