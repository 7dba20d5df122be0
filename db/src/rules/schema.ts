import type { Rule } from '@streamfiddle/core/rules';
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
    /** Set once the run has ended, since the run itself expires. */
    ending: jsonText().$type<Pick<Rule, 'status' | 'error' | 'count'>>(),
  },
  (table) => [index().on(table.roomId)],
);
