import type { Fiddle } from '@streamfiddle/core/fiddles';
import { bigint, boolean, index, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import { jsonText } from '../postgres/columns';
import { runs } from '../runs/schema';

export const fiddles = pgTable('fiddles', {
  shortCode: text().primaryKey(),
  digest: text().notNull(),
  /** Null once it is taken down. If the operator did that, its digest keeps it from returning. */
  content: jsonText().$type<Fiddle>(),
  createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
  /** Someone saved it without a token, or the operator took it down: no link's maker has a say. */
  permanent: boolean().notNull().default(true),
});

/** Runs saved with a fiddle. The first that is listed is the one that its bare link shows. */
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
    /** Otherwise only a link that names it shows it. */
    listed: boolean().notNull().default(true),
    /** Someone saved it without a token. */
    permanent: boolean().notNull().default(true),
  },
  (table) => [index().on(table.shortCode, table.position)],
);

/** Who made which link. A fiddle or a recording stays for as long as anyone's link needs it. */
export const links = pgTable(
  'links',
  {
    shortCode: text()
      .notNull()
      .references(() => fiddles.shortCode, { onDelete: 'cascade' }),
    tokenHash: text().notNull(),
    runId: text().references(() => recordings.runId, { onDelete: 'cascade' }),
  },
  (table) => [index().on(table.shortCode, table.tokenHash), index().on(table.runId)],
);
