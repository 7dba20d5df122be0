import { sql } from 'drizzle-orm';
import { boolean, index, integer, pgTable, primaryKey, text, timestamp } from 'drizzle-orm/pg-core';
import { bytea } from '../postgres/columns';

/** Runs that have ended. Until then a run is in Redis alone. */
export const runs = pgTable(
  'runs',
  {
    id: text().primaryKey(),
    tokenHash: text(),
    roomId: text(),
    private: boolean().notNull(),
    /** Proves which fiddle ran, without a copy of its table data for each run. */
    fiddleDigest: text().notNull(),
    /** Set where the log may answer any request with the same key. */
    resultKey: text(),
    lastSeq: integer().notNull(),
    endedAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [
    index().on(table.endedAt),
    index()
      .on(table.resultKey)
      .where(sql`${table.resultKey} is not null`),
    index()
      .on(table.roomId, table.endedAt)
      .where(sql`${table.roomId} is not null`),
  ],
);

/** A log is stored in pages, so that no reader has to hold all of it. */
export const runLogPages = pgTable(
  'run_log_pages',
  {
    runId: text()
      .notNull()
      .references(() => runs.id, { onDelete: 'cascade' }),
    lastSeq: integer().notNull(),
    /** Gzipped NDJSON: the events as the API sends them. */
    events: bytea().notNull(),
  },
  (table) => [primaryKey({ columns: [table.runId, table.lastSeq] })],
);
