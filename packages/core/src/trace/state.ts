import { z } from 'zod';
import { cellSchema, columnSchema } from '../tables/table';

export const stateRoleSchema = z.enum([
  'left',
  'right',
  /** A temporal join's versions of its right table. */
  'versions',
  /** One for each group, or for each group and window. */
  'accumulators',
  /** What one aggregate keeps beside its accumulator, such as the values of a COUNT(DISTINCT). */
  'values',
  /** Whole rows that a rank, a sort, an OVER, a deduplication or a pattern keeps. */
  'rows',
  'sessions',
  'matches',
  /** What waits in memory for a mini-batch or a window's slice to be flushed. */
  'buffer',
  'timers',
  /** Bookkeeping, and state of a kind that has no name here. */
  'other',
]);

/** One table of an operator's state. */
export const stateSectionSchema = z.object({
  role: stateRoleSchema,
  /** For a join: the side whose rows it holds, the left being 0. */
  side: z.int().optional(),
  /** For people, such as `Left side` or `Distinct values of COUNT(DISTINCT page)`. */
  title: z.string(),
  keys: z.array(columnSchema),
  columns: z.array(columnSchema),
  /** Its entries count among the rows that the operator holds. Timers, for one, do not. */
  counted: z.boolean(),
});
export type StateSection = z.infer<typeof stateSectionSchema>;

export const stateEntrySchema = z.object({
  /** Names it within its operator until it is removed, and is never used again. */
  id: z.int(),
  /** An index into the operator's sections. */
  section: z.int(),
  key: z.array(cellSchema),
  values: z.array(cellSchema),
  /** The start and the end of its window, or of the window's slice, as timestamp text. */
  window: z.tuple([z.string(), z.string()]).optional(),
  /** How many equal rows it stands for, if not one. */
  copies: z.int().optional(),
  /** When a TTL ends it, in epoch milliseconds of processing time. */
  expiresAt: z.number().optional(),
});
export type StateEntry = z.infer<typeof stateEntrySchema>;

/** What one step did to one operator's state. A list that would be empty is left out. */
export const stateChangeSchema = z.object({
  operator: z.int(),
  /** Sections that follow those it has. Most come with the operator's first change. */
  sections: z.array(stateSectionSchema).optional(),
  /** New entries, and those that replace the one with their id. */
  put: z.array(stateEntrySchema).optional(),
  /** The entries that the operator let go. */
  removed: z.array(z.int()).optional(),
  /** The entries whose TTL ran out. None is in `removed`, but one may have been put in this step. */
  expired: z.array(z.int()).optional(),
  /** The rows and accumulators that it holds after the step. */
  rows: z.int(),
  /** Why some of its state cannot be shown, from this step on. Said once. */
  unreadable: z.string().optional(),
});
export type StateChange = z.infer<typeof stateChangeSchema>;
