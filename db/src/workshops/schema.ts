import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Projector, Trouble } from '@streamfiddle/teaching/workshops';
import { index, integer, pgTable, primaryKey, text, timestamp, unique } from 'drizzle-orm/pg-core';
import { jsonText } from '../postgres/columns';

/** Where the trainer has put the class. Pages are named by their keys. */
export interface ClassState {
  lessonId: string;
  /** Every lesson that the workshop has been on, in the order of first use. */
  lessonIds: string[];
  page: string;
  paced: boolean;
  projector: Projector;
  revealed: string[];
  /** The pushed fiddles, numbered from 1, each with the page that the class was on. */
  pushed: { title: string; after: string }[];
}

export const workshops = pgTable('workshops', {
  code: text().primaryKey(),
  tokenHash: text().notNull(),
  state: jsonText().$type<ClassState>().notNull(),
  createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
});

const inWorkshop = {
  code: text()
    .notNull()
    .references(() => workshops.code, { onDelete: 'cascade' }),
};

export const workshopFiddles = pgTable(
  'workshop_fiddles',
  { ...inWorkshop, number: integer().notNull(), fiddle: jsonText().$type<Fiddle>().notNull() },
  (table) => [primaryKey({ columns: [table.code, table.number] })],
);

export const workshopLearners = pgTable(
  'workshop_learners',
  {
    id: text().primaryKey(),
    ...inWorkshop,
    tokenHash: text().notNull().unique('workshop_learners_token'),
    name: jsonText().$type<string>().notNull(),
    ownPad: text().notNull(),
    /** Their own pad, or their partner's. */
    pad: text().notNull(),
    page: text(),
    handRaisedAt: timestamp({ withTimezone: true }),
    /** Renewed while a socket of theirs is open, and cleared when it closes. */
    seenAt: timestamp({ withTimezone: true }),
    joinedAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [unique('workshop_learners_own_pad').on(table.code, table.ownPad)],
);

/** One page of one pad: the room that holds the work, and how far the work has come. */
export const workshopWork = pgTable(
  'workshop_work',
  {
    ...inWorkshop,
    pad: text().notNull(),
    page: text().notNull(),
    roomId: text().notNull(),
    /** The pad's latest run, if that was on this page. */
    runId: text(),
    runError: jsonText().$type<string>(),
    /** Checks made, up to and including the first that passed. */
    attempts: integer().notNull().default(0),
    lastAnswer: jsonText().$type<string>(),
    lastFailure: jsonText().$type<Trouble>(),
    passedAt: timestamp({ withTimezone: true }),
  },
  (table) => [
    primaryKey({ columns: [table.code, table.pad, table.page] }),
    index('workshop_work_room').on(table.roomId),
  ],
);

export const workshopVotes = pgTable(
  'workshop_votes',
  {
    ...inWorkshop,
    learnerId: text()
      .notNull()
      .references(() => workshopLearners.id, { onDelete: 'cascade' }),
    page: text().notNull(),
    choice: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.code, table.learnerId, table.page] })],
);
