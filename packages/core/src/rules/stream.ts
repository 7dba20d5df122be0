import { z } from 'zod';
import { cellSchema, columnSchema } from '../tables/table';
import { STREAM_SPEED } from './stream-speed';

export const streamChangeSchema = z.object({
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
