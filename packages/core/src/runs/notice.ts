import { z } from 'zod';
import { clockSchema } from '../fiddles/choice-schemas';
import { modeSchema } from '../fiddles/fiddle';
import { fixSchema } from './run-error';

/** The ways in which a run can differ from the same script on a cluster. */
export const unlikeKindSchema = z.enum([
  /** The real connector or format would refuse the script. */
  'refusal',
  'watermarks',
  'end-of-input',
  'clock',
  /** An option of a table is not imitated. */
  'option',
  /** A SET is ignored. */
  'setting',
  /** The table's format did not read or write its rows. */
  'format',
  /** A table or a catalog stands in for an outside system. */
  'stand-in',
]);
export type UnlikeKind = z.infer<typeof unlikeKindSchema>;

/** A change of the fiddle's fields that removes a difference, or shows its other side. */
export const switchSchema = z.object({
  label: z.string(),
  set: z.object({
    watermarks: z.enum(['every-event', 'periodic']).optional(),
    clock: clockSchema.optional(),
    keepOpen: z.boolean().optional(),
    mode: modeSchema.optional(),
  }),
});
export type Switch = z.infer<typeof switchSchema>;

export const noticeSchema = z.object({
  message: z.string(),
  /** The table that the notice is about. */
  table: z.string().optional(),
  /** The table is a topic of a real Kafka cluster. */
  real: z.literal(true).optional(),
  /** The table's rows are generated, so another run may read others. */
  generated: z.literal(true).optional(),
  /** The notice tells of a difference from production that can matter to the result. */
  unlike: z.object({ kind: unlikeKindSchema, switch: switchSchema.optional() }).optional(),
  /** It tells how the plan differs from an untraced run's, and so belongs beside the plan. */
  ofPlan: z.literal(true).optional(),
  /** Flink itself is known to get this plan wrong. */
  knownFault: z.literal(true).optional(),
  fix: fixSchema.optional(),
});
export type Notice = z.infer<typeof noticeSchema>;
