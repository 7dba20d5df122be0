import type { Exercise } from '@streamfiddle/teaching/exercises';
import { pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import { jsonText } from '../postgres/columns';

export const exercises = pgTable('exercises', {
  id: text().primaryKey(),
  tokenHash: text().notNull(),
  exercise: jsonText().$type<Exercise>().notNull(),
  createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
});

/** What Flink made of solutions and predictions. Any row can be deleted and is computed again. */
export const answerKeys = pgTable('answer_keys', {
  digest: text().primaryKey(),
  answer: jsonText().notNull(),
  createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
});
