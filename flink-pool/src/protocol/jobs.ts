import { cellSchema, changeKindSchema, columnSchema } from '@streamfiddle/core/tables';
import {
  operatorProgressSchema,
  operatorSchema,
  probeSchema,
  stateChangeSchema,
} from '@streamfiddle/core/trace';
import { z } from 'zod';
import { failureSchema } from './statements';

/** One scan of a table whose rows the worker supplies. */
const feedSchema = z.object({
  id: z.string(),
  table: z.string(),
  operator: z.int(),
  idleTimeoutMs: z.number().nullable(),
});
export type FeedDescription = z.infer<typeof feedSchema>;

const writeTargetSchema = z.object({
  table: z.string(),
  /** The query can update or delete rows that it wrote. */
  updating: z.boolean(),
  overwrite: z.boolean(),
  partitionKeys: z.array(z.string()),
});
export type WriteTarget = z.infer<typeof writeTargetSchema>;

/** One end of a job. A query's own result has no target. */
const captureSchema = z.object({
  id: z.string(),
  operator: z.int(),
  columns: z.array(columnSchema),
  target: writeTargetSchema.nullable(),
});
export type CaptureDescription = z.infer<typeof captureSchema>;

export const jobDescriptionSchema = z.object({
  id: z.string(),
  operators: z.array(operatorSchema.omit({ span: true })),
  feeds: z.array(feedSchema),
  lookups: z.array(z.object({ id: z.string(), table: z.string() })),
  /** The captures of a VALUES list are in the order of its rows. */
  captures: z.array(captureSchema),
});
export type JobDescription = z.infer<typeof jobDescriptionSchema>;

export const capturedRowSchema = z.object({
  kind: changeKindSchema,
  /** Absent when the row is too large to send. */
  values: z.array(cellSchema).optional(),
  /** Where the display text in `values` cannot be read back, text that can. */
  exact: z.array(cellSchema).optional(),
  /** For a table's row: where the job's own clock stood, if it has one. */
  writtenAt: z.number().optional(),
});
export type CapturedRow = z.infer<typeof capturedRowSchema>;

export const fedRowSchema = z.object({
  kind: changeKindSchema,
  values: z.array(cellSchema),
  partition: z.string(),
  /** Its watermark waits for the next row that does not withhold its own. */
  withholds: z.literal(true).optional(),
});
export type FedRow = z.infer<typeof fedRowSchema>;

/** What the table's WATERMARK clause gives for a row, in epoch milliseconds. */
export const rowTimeSchema = z.object({
  eventTime: z.number().nullable(),
  watermark: z.number().nullable(),
});
export type RowTime = z.infer<typeof rowTimeSchema>;

const signal = z.object({ partitions: z.array(z.string()) });

export const feedSignalSchema = z.discriminatedUnion('type', [
  /** Creates the partitions, so that a quiet one holds time back from the start. */
  signal.extend({ type: z.literal('OPEN') }),
  signal.extend({ type: z.literal('WATERMARK'), watermark: z.number() }),
  signal.extend({ type: z.literal('IDLE') }),
  /** Gives the partitions the watermark that ends time, idle or not. */
  signal.extend({ type: z.literal('LAST_WATERMARK') }),
  /** Ends the source. */
  z.object({ type: z.literal('STOP') }),
]);
export type FeedSignal = z.infer<typeof feedSignalSchema>;

/** One part of a step. */
export const moveSchema = z.union([
  z.object({ feed: z.string(), rows: z.array(fedRowSchema) }),
  z.object({ feed: z.string(), signal: feedSignalSchema }),
  z.object({ lookup: z.string(), rows: z.array(fedRowSchema) }),
  /** Moves the job's own clock to this time, and fires the timers on the way. */
  z.object({ clock: z.number() }),
]);
export type Move = z.infer<typeof moveSchema>;

/** What the operators have done since the last step. Null unless all of it was recorded. */
const probedSchema = z.object({
  probes: z.array(probeSchema).nullable(),
  /** Absent at the job's end, which follows a step. */
  state: z.array(stateChangeSchema).optional(),
});
export type Probed = z.infer<typeof probedSchema>;

export const stepReportSchema = probedSchema.extend({
  /** For each move, the times of the rows that it gave a scan. */
  times: z.array(z.array(rowTimeSchema)),
  operators: z.array(operatorProgressSchema),
});
export type StepReport = z.infer<typeof stepReportSchema>;

export const jobEndSchema = probedSchema.extend({
  failure: failureSchema.nullable(),
  operators: z.array(operatorProgressSchema),
});
export type JobEnd = z.infer<typeof jobEndSchema>;
