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
  pushed: Push[];
  /** A vote can be changed only in the round that it was cast in. Absent means 0. */
  round?: number;
  /** The page whose vote was under way when the class was let roam. The trainer still closes it. */
  heldVote?: string | undefined;
}

export interface Push {
  title: string;
  after: string;
  /** Of the fiddle and its title, to know a repeat. */
  digest?: string;
  /** Once it is taken back: the pads that keep the page, because they had worked in it. */
  keptBy?: string[];
}

export const workshops = pgTable(
  'workshops',
  {
    code: text().primaryKey(),
    tokenHash: text().notNull(),
    state: jsonText().$type<ClassState>().notNull(),
    /** The page that the class is on, unless it is revealed. It follows `state`, to be searched. */
    openPage: text(),
    steeredAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
    createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [index('workshops_open_page').on(table.openPage)],
);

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

/** One page of one pad: the room that holds the work. */
export const workshopWork = pgTable(
  'workshop_work',
  {
    ...inWorkshop,
    pad: text().notNull(),
    page: text().notNull(),
    roomId: text().notNull(),
    /** The pad's latest run, if that was on this page. */
    runId: text(),
  },
  (table) => [
    primaryKey({ columns: [table.code, table.pad, table.page] }),
    index('workshop_work_room').on(table.roomId),
  ],
);

/** How far one person has come on one page. It goes with them from pad to pad. */
export const workshopRecords = pgTable(
  'workshop_records',
  {
    ...inWorkshop,
    /** A learner's id, or the name of the trainer's pad. */
    person: text().notNull(),
    page: text().notNull(),
    runError: jsonText().$type<string>(),
    /** Checks made, up to and including the first that passed. */
    attempts: integer().notNull().default(0),
    lastAnswer: jsonText().$type<string>(),
    lastFailure: jsonText().$type<Trouble>(),
    /** Who shared the pad at the last check. Null where that is not known. */
    partners: jsonText().$type<string[]>(),
    passedAt: timestamp({ withTimezone: true }),
  },
  (table) => [primaryKey({ columns: [table.code, table.person, table.page] })],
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
    round: integer().notNull().default(0),
  },
  (table) => [primaryKey({ columns: [table.code, table.learnerId, table.page] })],
);
