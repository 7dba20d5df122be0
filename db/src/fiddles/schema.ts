import type { Fiddle } from '@streamfiddle/core/fiddles';
import { bigint, index, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import { jsonText } from '../postgres/columns';
import { runs } from '../runs/schema';

export const fiddles = pgTable('fiddles', {
  shortCode: text().primaryKey(),
  digest: text().notNull(),
  /** Null once the operator has taken the fiddle down; its digest then keeps it from returning. */
  content: jsonText().$type<Fiddle>(),
  createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
});

/** Runs saved with a fiddle. The first is the one that its bare link shows. */
export const recordings = pgTable(
  'recordings',
  {
    runId: text()
      .primaryKey()
      .references(() => runs.id),
    shortCode: text()
      .notNull()
      .references(() => fiddles.shortCode, { onDelete: 'cascade' }),
    position: bigint({ mode: 'number' }).generatedAlwaysAsIdentity(),
  },
  (table) => [index().on(table.shortCode, table.position)],
);
