import type { Rule, StreamRestart } from '@streamfiddle/core/rules';
import {
  bigint,
  boolean,
  doublePrecision,
  index,
  integer,
  pgTable,
  text,
} from 'drizzle-orm/pg-core';
import { jsonText } from '../postgres/columns';
import { rooms } from '../rooms/schema';

/** How a room's stream is set. How far it has come is in Redis. */
export const streams = pgTable('streams', {
  roomId: text()
    .primaryKey()
    .references(() => rooms.id, { onDelete: 'cascade' }),
  table: jsonText().$type<string>().notNull(),
  running: boolean().notNull(),
  eventsPerSecond: doublePrecision().notNull(),
  /** It has been in Redis. If it is not there now, it was lost. */
  begun: boolean().notNull().default(false),
  restart: jsonText().$type<StreamRestart>(),
});

export const rules = pgTable(
  'rules',
  {
    id: text().primaryKey(),
    roomId: text()
      .notNull()
      .references(() => streams.roomId, { onDelete: 'cascade' }),
    position: bigint({ mode: 'number' }).generatedAlwaysAsIdentity(),
    name: jsonText().$type<string>().notNull(),
    sql: jsonText().$type<string>().notNull(),
    from: text().$type<Rule['from']>().notNull(),
    runId: text().notNull(),
    /** The life of the stream that this run reads; null for a rule that has yet to be started. */
    epoch: text(),
    startedAt: bigint({ mode: 'number' }).notNull(),
    firstEvent: bigint({ mode: 'number' }).notNull(),
    clearedSeq: integer().notNull(),
    /** Its `count` when it was last cleared. */
    clearedCount: bigint({ mode: 'number' }),
    /** Its run takes the place of one that Redis lost. */
    afterLoss: boolean().notNull().default(false),
    /** Set once the run has ended, since the run itself expires. */
    ending: jsonText().$type<Pick<Rule, 'status' | 'error' | 'count'>>(),
  },
  (table) => [index().on(table.roomId)],
);

export type StreamSettings = typeof streams.$inferSelect;
export type StoredRule = Omit<typeof rules.$inferSelect, 'position'>;

/** A stream that a restart replaced, with its rules. Its events and their logs are in Redis. */
export const pastStreams = pgTable(
  'past_streams',
  {
    epoch: text().primaryKey(),
    roomId: text()
      .notNull()
      .references(() => streams.roomId, { onDelete: 'cascade' }),
    endedAt: bigint({ mode: 'number' }).notNull(),
    settings: jsonText().$type<StreamSettings>().notNull(),
    rules: jsonText().$type<StoredRule[]>().notNull(),
  },
  (table) => [index().on(table.roomId)],
);

export const deletedRules = pgTable(
  'deleted_rules',
  {
    position: bigint({ mode: 'number' }).primaryKey().generatedAlwaysAsIdentity(),
    roomId: text()
      .notNull()
      .references(() => streams.roomId, { onDelete: 'cascade' }),
    name: jsonText().$type<string>().notNull(),
    sql: jsonText().$type<string>().notNull(),
    from: text().$type<Rule['from']>().notNull(),
    deletedAt: bigint({ mode: 'number' }).notNull(),
  },
  (table) => [index().on(table.roomId)],
);
