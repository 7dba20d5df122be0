import { z } from 'zod';
import { cellSchema } from '../tables/table';

/** An event of a job that wrote a table which the traced job reads. */
export const earlierEventSchema = z.object({
  job: z.int(),
  /** An index into that job's own steps. */
  step: z.int(),
  table: z.string().nullable(),
  values: z.array(cellSchema).nullable(),
});

/** The input events that a row is made of. */
export const lineageSchema = z.object({
  /** The traced job's events, in order. */
  steps: z.array(z.int()),
  /** False where an event may be missing, or one too many. */
  exact: z.boolean(),
  /** Why it is not exact. */
  doubt: z.string().optional(),
  /** Where an INSERT wrote some of those events: the events that they are made of in turn. */
  earlier: z.array(earlierEventSchema).optional(),
});
export type Lineage = z.infer<typeof lineageSchema>;

export const endReasonSchema = z.enum([
  'filtered',
  'no-match',
  'late',
  'superseded',
  'expired',
  'held',
]);
export type EndReason = z.infer<typeof endReasonSchema>;

/** Where an event, or a row made of it, went no further. */
export const endSchema = z.object({
  job: z.int(),
  operator: z.int(),
  reason: endReasonSchema,
  /** Plain text, with SQL in backticks. */
  message: z.string(),
  /** The step of that job in which it came to this. */
  step: z.int(),
  /** The events that the message speaks of, such as a partner that had expired. */
  related: z.array(z.int()),
});
export type End = z.infer<typeof endSchema>;

/** An operator that an event reached. */
export const stageSchema = z.object({
  job: z.int(),
  operator: z.int(),
  /** The step of that job in which it first got there. */
  step: z.int(),
  /** The operator's own changes that are made of the event, as indexes into its changelog. */
  changes: z.array(z.int()),
});
export type Stage = z.infer<typeof stageSchema>;

/** What became of one input event. */
export const fateSchema = z.object({
  /** The changes of the traced result that are made of it. */
  changes: z.array(z.int()),
  /** Those of them that are rows of the result's table. */
  standing: z.array(z.int()),
  /** Why there is no such change. Null if there is one, if the step is no row, or if nothing is known. */
  end: endSchema.nullable(),
  /** Every place where a part of it stopped, such as one window of several. The first matters most. */
  ends: z.array(endSchema),
  /** Each operator follows its inputs. */
  path: z.array(stageSchema),
  exact: z.boolean(),
  doubt: z.string().optional(),
});
export type Fate = z.infer<typeof fateSchema>;
