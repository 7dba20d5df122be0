import { z } from 'zod';
import { cellSchema, changeKindSchema } from '../tables/table';

const cells = z.array(cellSchema);

/**
 * It took the next row that `operator.inputs[input]` emitted. A keyed operator has the key that
 * Flink selected from that row, which is empty where all rows share one.
 */
const takeSchema = z.tuple([z.literal('take'), z.int(), cells.optional()]);
export type Take = z.infer<typeof takeSchema>;

/** Flink's own count of late rows rose while it handled the row that it took last. */
const lateSchema = z.tuple([z.literal('late')]);

/** It emitted a change. The time is that of its `timeColumn`, or the one that a source gave it. */
const emitSchema = z.tuple([z.literal('emit'), changeKindSchema, cells, z.number().optional()]);
export type Emit = z.infer<typeof emitSchema>;

/**
 * Its own watermark rose, which for two inputs is the lower of theirs. Left out for an operator
 * that only passes it on, such as a calc.
 */
const watermarkSchema = z.tuple([z.literal('watermark'), z.number()]);

/** A timer fired. Its window is the end of a slice or window, with the start where Flink has one. */
const timerSchema = z.tuple([
  z.literal('timer'),
  z.object({
    clock: z.enum(['event', 'processing']),
    time: z.number(),
    key: cells,
    window: z.object({ start: z.number().optional(), end: z.number() }).optional(),
  }),
]);

/** The run's own clock moved to this time. */
const clockSchema = z.tuple([z.literal('clock'), z.number()]);

/** What else the engine saw of the take or the timer before it. Takes count from 0. */
export const noteSchema = z.object({
  /** The first of the operator's `conditions` that the row did not meet. */
  failed: z.int().optional(),
  /** What that condition came to, where it could be asked again. */
  was: z.enum(['false', 'null']).optional(),
  /** The processing time just before and just after the take. */
  between: z.tuple([z.number(), z.number()]).optional(),
  /** The other side's takes with which the row meets the condition of a semi or anti join. */
  meets: z.array(z.int()).optional(),
  /** The takes in the match that is emitted next. */
  match: z.array(z.int()).optional(),
  /** The event times at which this key's waiting rows will complete a match. Null if not known. */
  completes: z.array(z.number()).nullable().optional(),
});
export type Note = z.infer<typeof noteSchema>;

/** One thing that an operator did. What it emits follows the act that caused it. */
export const actSchema = z.union([
  takeSchema,
  emitSchema,
  watermarkSchema,
  timerSchema,
  lateSchema,
  clockSchema,
  z.tuple([z.literal('note'), noteSchema]),
]);
export type Act = z.infer<typeof actSchema>;

/** What one operator did in one step, in order. A sink only takes. */
export const probeSchema = z.object({ operator: z.int(), acts: z.array(actSchema) });
export type Probe = z.infer<typeof probeSchema>;
