import { z } from 'zod';
import { fiddleSchema } from '../fiddles/fiddle';
import { fixSchema, runErrorSchema } from '../runs/run-error';
import { changeSchema, columnSchema } from '../tables/table';
import { messageSchema } from './message';

/** The most messages that one answer holds. */
export const MESSAGES_PER_PAGE = 500;

export const nullReasonSchema = z.object({
  column: z.string(),
  /** The way to it within a ROW; empty for the column itself. */
  fields: z.array(z.string()),
  /** `spelling`: the message has the field under a name that is nearly the same. */
  reason: z.enum(['spelling', 'missing', 'unparseable', 'null']),
  /** A sentence. */
  message: z.string(),
});
export type NullReason = z.infer<typeof nullReasonSchema>;

/** One line of a table's messages, and what Flink makes of it. */
export const messageReadingSchema = z.object({
  /** Counts from 1. */
  line: z.int(),
  /** Null if the line does not fit its envelope. */
  message: messageSchema.nullable(),
  /** `failed` would fail a run. `skipped` gives no row and no error. */
  outcome: z.enum(['read', 'skipped', 'failed']),
  rows: z.array(changeSchema),
  nulls: z.array(nullReasonSchema),
  /** Why it failed or was skipped. */
  why: z.string().nullable(),
  fix: fixSchema.optional(),
});
export type MessageReading = z.infer<typeof messageReadingSchema>;

export const messagesRequestSchema = fiddleSchema.extend({
  table: z.string(),
  /** The first line to read. */
  from: z.int().positive().default(1),
  limit: z.int().positive().max(MESSAGES_PER_PAGE).default(MESSAGES_PER_PAGE),
});
export type MessagesRequest = z.output<typeof messagesRequestSchema>;

export const messageReadingsSchema = z.object({
  /** Why no message can be read: the table is not declared, or its format is refused. */
  error: runErrorSchema.nullable(),
  /** Those of each row: all but the computed ones. */
  columns: z.array(columnSchema),
  readings: z.array(messageReadingSchema),
  /** How many messages the table has in all. */
  total: z.int(),
  notices: z.array(z.string()),
});
export type MessageReadings = z.infer<typeof messageReadingsSchema>;
