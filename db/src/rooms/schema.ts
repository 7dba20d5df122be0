import type { Fiddle, Mode } from '@streamfiddle/core/fiddles';
import type { Role } from '@streamfiddle/core/rooms';
import {
  bigint,
  boolean,
  integer,
  pgTable,
  primaryKey,
  text,
  timestamp,
} from 'drizzle-orm/pg-core';
import { bytea, jsonText } from '../postgres/columns';

export interface RoomAccess {
  /** Each link's token. Not hashed, since Invite shows the links again. */
  links: Record<Role, string>;
  /** The key that signs the tokens of each role's members. */
  keys: Record<Role, string>;
  removed: string[];
  /** People who came to watch and were then given the edit link. Absent in older rooms. */
  promoted?: string[];
  locked: boolean;
}

export const rooms = pgTable('rooms', {
  id: text().primaryKey(),
  access: jsonText().$type<RoomAccess>().notNull(),
  /** The number of the last update. Taking the next locks the row, so they commit in order. */
  revision: bigint({ mode: 'number' }).notNull(),
  /** Whose turn in the queue the room's runs use; by default, that of whoever presses Run. */
  owner: text(),
  priority: text().$type<'first' | 'normal'>().notNull().default('normal'),
  createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
  /** Up to an hour before someone last opened it. Older rooms count from the upgrade. */
  visitedAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
});

/** Yjs updates, format 1. A compacted row holds everything up to its revision. */
export const roomUpdates = pgTable(
  'room_updates',
  {
    roomId: text()
      .notNull()
      .references(() => rooms.id, { onDelete: 'cascade' }),
    revision: bigint({ mode: 'number' }).notNull(),
    update: bytea().notNull(),
  },
  (table) => [primaryKey({ columns: [table.roomId, table.revision] })],
);

export const roomVersions = pgTable(
  'room_versions',
  {
    roomId: text()
      .notNull()
      .references(() => rooms.id, { onDelete: 'cascade' }),
    number: integer().notNull(),
    runId: text(),
    by: text(),
    fiddle: jsonText().$type<Fiddle>().notNull(),
    mode: text().$type<Mode>().notNull(),
    excerpt: jsonText().$type<string>().notNull(),
    fingerprint: text().notNull().default(''),
    selection: boolean().notNull().default(false),
    /** Of the whole run request, to tell a second press of Run from a different run. */
    requestDigest: text(),
    createdAt: timestamp({ withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.roomId, table.number] })],
);
