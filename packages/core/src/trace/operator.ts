import { z } from 'zod';
import { spanSchema } from '../fiddles/fiddle';
import { expressionSchema } from '../tables/expression';
import { changeKindSchema, columnSchema } from '../tables/table';

const aligned = z.object({ sizeMs: z.number(), offsetMs: z.number() });

export const windowShapeSchema = z.discriminatedUnion('kind', [
  aligned.extend({ kind: z.literal('tumble') }),
  aligned.extend({ kind: z.literal('hop'), slideMs: z.number() }),
  aligned.extend({ kind: z.literal('cumulate'), stepMs: z.number() }),
  z.object({ kind: z.literal('session'), gapMs: z.number() }),
]);
export type WindowShape = z.infer<typeof windowShapeSchema>;

/** One node of the stream graph that Flink ran. A fact that does not apply to it is absent. */
export const operatorSchema = z.object({
  id: z.int(),
  /** Flink's short name, such as `GroupAggregate[3]`. For people only. */
  name: z.string(),
  /** Flink's long form, such as `[3]:GroupAggregate(groupBy=[k], ...)`. For people only. */
  description: z.string(),
  inputs: z.array(z.int()),
  /** The table that a source reads or a sink writes. */
  table: z.string().nullable(),
  /** What it does, whichever way Flink does it: `source`, `calc`, `join`, `aggregate` and so on. */
  kind: z.string(),
  /** What it emits, or a sink takes. Empty in what 0.1.0 recorded. */
  columns: z.array(columnSchema),
  /** The input columns by which it groups, partitions or joins, or a sink's primary key. */
  keys: z.array(z.string()),
  /** The changes that it can emit, or a sink be given. Empty where that is not known. */
  changelogMode: z.array(changeKindSchema),
  /** For an operator with several sides, as a join has: the side of each input, the left being 0. */
  sides: z.array(z.int()).optional(),
  /** Where it updates without -U: the columns by which a row replaces another. None, if it has one row. */
  upsertKey: z.array(z.string()).optional(),
  /** The first of its columns that is an event-time attribute. */
  timeColumn: z.string().optional(),
  /** The condition that a row must meet to pass. */
  filter: z.string().optional(),
  /** The parts that AND joins in a calc's filter, each with the input columns that it reads. */
  conditions: z.array(z.object({ text: z.string(), columns: z.array(z.string()) })).optional(),
  /** The clock by which it orders, holds or closes. */
  time: z.enum(['event', 'processing']).optional(),
  window: z
    .object({
      shape: windowShapeSchema,
      /** False where an earlier operator has put each row in its window. */
      assigns: z.boolean(),
      /** For each key, the source's column that it is; null for one that is computed. */
      keyOrigins: z.array(z.string().nullable()),
      /** Where it does not assign: for each side, the column with the end of a row's window. */
      ends: z.array(z.string()).optional(),
      /** Those are the ends of slices, each of which may lie in several windows. */
      sliced: z.literal(true).optional(),
      /** The zone by whose wall clock its windows lie, if not UTC's. */
      zone: z.string().optional(),
    })
    .optional(),
  joinType: z.enum(['inner', 'left', 'right', 'full', 'semi', 'anti']).optional(),
  /** What a join asks of a pair beyond equal keys and the bounds of time. */
  joinCondition: z.string().optional(),
  /** The keys in which a join takes NULL to equal NULL. */
  nullSafeKeys: z.array(z.string()).optional(),
  /** The table that a lookup join asks, and its column in each place of the right side, if it is one. */
  lookup: z.object({ table: z.string(), columns: z.array(z.string().nullable()) }).optional(),
  /** For each side, the input column that is the event time by which it goes. */
  timeColumns: z.array(z.string()).optional(),
  /** For the middle of an aggregate's three phases: those of its keys by which it passes sums on. */
  sumsBy: z.array(z.string()).optional(),
  /** The rows that an OVER window reads for each row. */
  frame: z
    .object({
      unit: z.enum(['rows', 'range']),
      /** In rows or milliseconds. Absent for UNBOUNDED. */
      preceding: z.number().optional(),
      /** Where it computes nothing but LAG: how far back each one looks. */
      lags: z.array(z.int()).optional(),
      order: z.array(
        z.object({ column: z.string(), descending: z.boolean(), nullsLast: z.boolean() }),
      ),
    })
    .optional(),
  /** How far an interval join's left row may lie in time from its right row. */
  bounds: z.object({ lowerMs: z.number(), upperMs: z.number() }).optional(),
  /** A pattern's WITHIN. */
  withinMs: z.number().optional(),
  /** The state TTL, for each input that has state. 0 is for ever. */
  ttlMs: z.array(z.number()).optional(),
  /** What it holds for each key. */
  keeps: z.enum(['result', 'values', 'rows', 'top', 'first', 'last', 'latest', 'range']).optional(),
  /** How many rows a LIMIT passes. */
  limit: z.number().optional(),
  watermark: z.object({ column: z.string(), formula: expressionSchema }).optional(),
  /** The length of a mini-batch. */
  intervalMs: z.number().optional(),
  /** The planner saw that no row can come out. */
  empty: z.literal(true).optional(),
  /** It groups by a window's bounds, yet the planner made it an ordinary, endless grouping. */
  lostWindow: z.literal(true).optional(),
  /** It reads its inputs in a fixed order, so their rows cannot race. */
  takesInputsInTurn: z.literal(true).optional(),
  /** What it emits depends on the wall clock: by a function, a timer or a TTL. */
  readsClock: z.literal(true).optional(),
  /** It depends on the run's own clock in one of those ways, and so repeats. */
  readsOwnClock: z.literal(true).optional(),
  readsChance: z.literal(true).optional(),
  /** The SQL that it came from, where only one place can be meant. */
  span: spanSchema.optional(),
});
export type Operator = z.infer<typeof operatorSchema>;

export const adviceSchema = z.object({ level: z.enum(['advice', 'warning']), text: z.string() });
export type Advice = z.infer<typeof adviceSchema>;
