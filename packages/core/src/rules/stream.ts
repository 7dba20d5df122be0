import { z } from 'zod';
import { personNameSchema } from '../rooms/room';
import { cellSchema, columnSchema } from '../tables/table';
import { STREAM_SPEED } from './stream-speed';

/** Part of each request that can start the stream over. */
export const restartTermsSchema = z.object({
  /** Refuse with `WOULD_RESTART`, and change nothing, rather than start the stream over. */
  keepStream: z.boolean().optional(),
  /** Whom the room is told of, if it does start over. */
  by: personNameSchema.optional(),
});
export type RestartTerms = z.infer<typeof restartTermsSchema>;

export const streamRestartSchema = z.object({
  /** In epoch milliseconds. */
  at: z.number(),
  by: z.string().nullable(),
  /** `table` is another table, and `changed` another definition or other rows of the same one. */
  reason: z.enum(['asked', 'table', 'changed', 'restored', 'lost']),
  /** The id of the past stream that it replaced; null if that was lost. */
  replaced: z.string().nullable(),
});
export type StreamRestart = z.infer<typeof streamRestartSchema>;

/** A stream that a restart replaced, and that can be restored with its rules and their alerts. */
export const pastStreamSchema = z.object({
  id: z.string(),
  table: z.string(),
  endedAt: z.number(),
  emitted: z.int(),
  sentEvents: z.int(),
  /** The names of its rules. */
  rules: z.array(z.string()),
});
export type PastStream = z.infer<typeof pastStreamSchema>;

export const streamChangeSchema = restartTermsSchema.extend({
  running: z.boolean().optional(),
  eventsPerSecond: z.number().min(STREAM_SPEED.least).max(STREAM_SPEED.most).optional(),
  /** Another table starts the stream, and every rule, over. */
  table: z.string().optional(),
});
export type StreamChange = z.infer<typeof streamChangeSchema>;

export const streamEventSchema = z.object({
  /** Counts from 1. */
  number: z.int(),
  values: z.array(cellSchema),
  /** An editor sent it. */
  sent: z.boolean(),
});
export type StreamEvent = z.infer<typeof streamEventSchema>;

/** A room's one numbered sequence of events, which all its rules read. */
export const streamSchema = z.object({
  running: z.boolean(),
  eventsPerSecond: z.number(),
  /** The number of the latest event. */
  emitted: z.int(),
  /** How many of the events were sent by editors. */
  sentEvents: z.int(),
  /** The last time that another stream took the place of the room's. */
  restart: streamRestartSchema.nullable(),
  /** Null in a room that has no stream yet. */
  table: z.string().nullable(),
  /** What an event's `values` fill. Empty until Flink has read the schema. */
  columns: z.array(columnSchema),
  /** The latest few events, oldest first. */
  recent: z.array(streamEventSchema),
  /** The oldest event that a rule can start from. */
  keptFrom: z.int(),
  /** The table's own rows have all been played, so only sent events follow. */
  exhausted: z.boolean(),
});
export type Stream = z.infer<typeof streamSchema>;

const sentCellSchema = z.union([z.string(), z.number(), z.boolean(), z.null()]);

export const sentEventSchema = z.object({
  /** In column order, or by name. A generated stream fills in the columns that are left out. */
  values: z.union([z.array(sentCellSchema), z.record(z.string(), sentCellSchema)]),
});
export type SentEvent = z.infer<typeof sentEventSchema>;
