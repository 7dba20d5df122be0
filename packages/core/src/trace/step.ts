import { z } from 'zod';
import { messageEnvelopeSchema } from '../fiddles/fiddle';
import { cellSchema, changeKindSchema, columnSchema } from '../tables/table';
import { originSchema } from './origin';
import { probeSchema } from './probe';
import { stateChangeSchema } from './state';

/** Milliseconds since the epoch on Flink's event-time clock. */
const eventTimeSchema = z.number();

/** The stored value that a table's event time is read from, and how. */
export const timeSourceSchema = z.object({
  column: z.string(),
  /** The way to it within a ROW. */
  fields: z.array(z.string()),
  /** For a number: how many of its units make a second. */
  perSecond: z.number().nullable(),
  /** For text in a format of its own: Java's pattern. */
  pattern: z.string().nullable(),
  /** The number becomes the session's wall clock, which then counts as the event time. */
  wallClock: z.boolean(),
  /** The smallest difference between two event times. */
  resolutionMs: z.number(),
});
export type TimeSource = z.infer<typeof timeSourceSchema>;

/** One table that feeds the traced result. */
export const traceInputSchema = z.object({
  table: z.string(),
  /** The columns that a step's `values` fill: all but the computed ones. */
  columns: z.array(columnSchema),
  primaryKey: z.array(z.string()),
  /** The change kinds that this input accepts. */
  kinds: z.array(changeKindSchema),
  /** The watermark's column, which may be computed and so absent from `columns`. */
  timeColumn: z.string().nullable(),
  /** SQL of the time column, where it is computed. */
  timeExpression: z.string().nullable(),
  /** Null where the time is computed in a way that cannot be undone. */
  timeSource: timeSourceSchema.nullable(),
  /** How far the watermark trails event time; null where that is not a constant. */
  delayMs: z.number().nullable(),
  /** The zone in which this input's times are shown: UTC, unless the column is TIMESTAMP_LTZ. */
  timeZone: z.string(),
  /** The zone in which SQL turns an epoch into a TIMESTAMP. */
  sessionZone: z.string().optional(),
  /** Empty without a `_partition` column. */
  partitions: z.array(z.string()),
  /** Its watermark moves between bursts, and not after every event. */
  periodic: z.literal(true).optional(),
});
export type TraceInput = z.infer<typeof traceInputSchema>;

/** How far one input has come. */
export const inputClockSchema = z.object({
  table: z.string(),
  watermark: eventTimeSchema.nullable(),
  idle: z.boolean(),
  ended: z.boolean(),
  partitions: z.array(
    z.object({ name: z.string(), watermark: eventTimeSchema.nullable(), idle: z.boolean() }),
  ),
});
export type InputClock = z.infer<typeof inputClockSchema>;

export const operatorProgressSchema = z.object({
  id: z.int(),
  rowsIn: z.number(),
  rowsOut: z.number(),
  /** Null where the operator keeps no count of late rows. */
  dropped: z.number().nullable(),
  /** The watermark that has reached the operator, in epoch milliseconds. */
  watermark: z.number().nullable(),
  /** The earliest event-time timer pending: the watermark that the operator waits for. */
  nextTimer: z.number().nullable(),
});
export type OperatorProgress = z.infer<typeof operatorProgressSchema>;

/** One input event, and everything Flink did because of it. */
export const stepSchema = z.object({
  event: z.enum(['row', 'watermark', 'idle', 'clock', 'end']),
  /** Null for the clock, and for the end of input, which ends every table. */
  table: z.string().nullable(),
  partition: z.string().nullable(),
  kind: changeKindSchema.nullable(),
  values: z.array(cellSchema).nullable(),
  /** The row's event time, or the watermark that was sent. */
  eventTime: eventTimeSchema.nullable(),
  /** How far a `clock` step moved the clock. */
  advanceMs: z.number().optional(),
  /** Where the run's own clock stood after it, in epoch milliseconds. Absent with the real clock. */
  now: z.number().optional(),
  /** Someone sent it into the running query; it is not in the fiddle's table data. */
  sent: z.boolean(),
  /** More rows of its burst follow, so a periodic watermark has not moved for it yet. */
  midBurst: z.literal(true).optional(),
  /** Length of the traced changelog once this step was done. */
  rowsAfter: z.int(),
  /** Rows Flink dropped as late in this step; null where the operator keeps no count. */
  dropped: z.int().nullable(),
  /** Each input's watermark after this step, as timestamp text. */
  watermarks: z.record(z.string(), z.string().nullable()),
  clocks: z.array(inputClockSchema),
  /** Each operator's counters once this step was done. */
  operators: z.array(operatorProgressSchema).optional(),
  /**
   * The operators that did something, each after its inputs. Once a step lacks this, all later ones
   * do: the recording is full, or events have passed untraced.
   */
  probes: z.array(probeSchema).optional(),
  /** The operators whose state changed. It is recorded for as long as `probes` is. */
  state: z.array(stateChangeSchema).optional(),
  /** Set where an INSERT that is recorded wrote the row. */
  origin: originSchema.optional(),
  /** For a row of table data, its place there; for one of messages, its line. Both count from 0. */
  dataRow: z.int().optional(),
});
export type Step = z.infer<typeof stepSchema>;

/** Leaves out what each operator did and held. */
export function withoutRecording({ probes, state, ...step }: Step): Omit<Step, 'probes' | 'state'> {
  return step;
}

/** One reason why a query is silent. */
export const waitingSchema = z.object({
  table: z.string().nullable(),
  partition: z.string().nullable(),
  message: z.string(),
  /** The earliest event time that releases a result, as timestamp text. */
  needs: z.string().nullable(),
  /** The watermark that the query waits for, also where no single event is sure to release a result. */
  needsWatermark: z.string().optional(),
  /** That watermark may release no result, so nothing should be offered. */
  unsure: z.literal(true).optional(),
  reason: z
    .enum([
      'watermark',
      'empty-input',
      'filter',
      'no-match',
      'processing-time',
      'epoch-seconds',
      'far-future',
      'late',
    ])
    .optional(),
});
export type Waiting = z.infer<typeof waitingSchema>;

const inputCellSchema = z.union([z.string(), z.number(), z.boolean(), z.null()]);

/** What an editor can send into a run whose input is open. */
export const runInputSchema = z.union([
  z.object({
    table: z.string(),
    /** In column order, or by column name. */
    values: z.union([z.array(inputCellSchema), z.record(z.string(), inputCellSchema)]),
    kind: changeKindSchema.optional(),
    partition: z.union([z.string(), z.int()]).optional(),
  }),
  /** A raw message, which the table's format reads. */
  z.object({ table: z.string(), message: z.string(), envelope: messageEnvelopeSchema.optional() }),
  z.object({ table: z.string(), watermark: z.string() }),
  /** Moves a manual clock. */
  z.object({ advanceMs: z.int().positive() }),
  z.object({ end: z.literal(true) }),
]);
export type RunInput = z.infer<typeof runInputSchema>;
