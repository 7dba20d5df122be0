import { z } from 'zod';
import { modeSchema, panelSchema, spanSchema } from '../fiddles/fiddle';

export const runErrorCodeSchema = z.enum([
  'SQL_ERROR',
  'NOT_ALLOWED',
  'DATA_ERROR',
  'RUNTIME_ERROR',
  'ENGINE_LOST',
]);
export type RunErrorCode = z.infer<typeof runErrorCodeSchema>;

export const fixSchema = z.object({
  label: z.string(),
  edits: z.array(spanSchema.extend({ insert: z.string() })),
  mode: modeSchema.optional(),
});
export type Fix = z.infer<typeof fixSchema>;

export const runErrorSchema = z.object({
  code: runErrorCodeSchema,
  message: z.string(),
  panel: panelSchema.optional(),
  /** Lines and columns count from 1 in the panel's text. */
  line: z.int().optional(),
  column: z.int().optional(),
  /** What to underline, in CodeMirror's offsets. */
  from: z.int().optional(),
  to: z.int().optional(),
  /** Where a DATA_ERROR lies; `row` counts from 1 below the header. */
  cell: z.object({ table: z.string(), row: z.int(), column: z.string().nullable() }).optional(),
  hint: z.string().optional(),
  fix: fixSchema.optional(),
  /** Flink's own text. */
  detail: z.string().optional(),
  /** The top frames of the stack where the last cause in `detail` was thrown. */
  frames: z.array(z.string()).optional(),
});
export type RunError = z.infer<typeof runErrorSchema>;
