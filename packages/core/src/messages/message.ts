import { z } from 'zod';
import type { Flink } from '../fiddles/choices';
import type { Change, Table } from '../tables/table';

/** One record of a topic. What its line does not tell is null. */
export const messageSchema = z.object({
  key: z.string().nullable(),
  /** Null in a tombstone. */
  value: z.string().nullable(),
  topic: z.string().nullable(),
  partition: z.int().nullable(),
  /** Digits, because an offset can be too long for a JavaScript number. */
  offset: z.string().nullable(),
  /** Milliseconds since the epoch. */
  timestamp: z.number().nullable(),
  timestampType: z.enum(['CreateTime', 'LogAppendTime']).nullable(),
  /** In order. A name may repeat. */
  headers: z.array(z.object({ name: z.string(), value: z.string().nullable() })),
});
export type Message = z.infer<typeof messageSchema>;

/** The messages that a sink would write for a stretch of its changelog. */
export const writtenMessagesSchema = z.object({
  /** `change` is an index into the result's changelog. */
  messages: z.array(messageSchema.extend({ change: z.int() })),
  /** How many changes the result has in all. */
  total: z.int(),
  notices: z.array(z.string()),
  /** Why Flink would write no more than these. */
  problem: z.string().nullable(),
});
export type WrittenMessages = z.infer<typeof writtenMessagesSchema>;

/** Changes that a run wrote to a table, as exact cells of the named columns. */
export interface SinkRows {
  table: Table;
  columns: string[];
  rows: Change[];
  /** That of the run. */
  flink?: Flink | undefined;
}

export interface SinkMessages extends Pick<WrittenMessages, 'notices' | 'problem'> {
  messages: Message[];
}
