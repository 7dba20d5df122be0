import { pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import { jsonText } from '../postgres/columns';

/** Imported lessons, as the very text that was sent: an export gives it back unchanged. */
export const lessons = pgTable('lessons', {
  id: text().primaryKey(),
  tokenHash: text().notNull(),
  markdown: jsonText().$type<string>().notNull(),
  createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
});
