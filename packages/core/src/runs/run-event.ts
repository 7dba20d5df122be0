import { z } from 'zod';
import { clockSchema } from '../fiddles/choice-schemas';
import { modeSchema, spanSchema } from '../fiddles/fiddle';
import { cellSchema, changeSchema, columnSchema, tableSchema } from '../tables/table';
import { jobProgressSchema } from '../trace/job';
import { adviceSchema, operatorSchema } from '../trace/operator';
import { partSchema } from '../trace/part';
import { stepSchema, traceInputSchema, waitingSchema } from '../trace/step';
import { noticeSchema } from './notice';
import { runErrorSchema } from './run-error';

export const stopReasonSchema = z.enum(['user', 'rows', 'bytes', 'time', 'unwatched', 'shutdown']);
export type StopReason = z.infer<typeof stopReasonSchema>;

export const runStatusSchema = z.enum(['queued', 'running', 'finished', 'stopped', 'failed']);
export type RunStatus = z.infer<typeof runStatusSchema>;

export const runOutcomeSchema = z.object({
  status: z.enum(['finished', 'stopped', 'failed']),
  stopReason: stopReasonSchema.nullable(),
  error: runErrorSchema.nullable(),
  elapsedMs: z.number(),
  /** The same request provably gives the same log, so it may be answered from this one. */
  repeatable: z.boolean(),
});
export type RunOutcome = z.infer<typeof runOutcomeSchema>;

/** `seq` counts from 1 with no gaps; `at` is milliseconds since the run was requested. */
const position = z.object({ seq: z.int(), at: z.number() });

export const runEventSchema = z.discriminatedUnion('type', [
  /** The run waits for a worker; place 1 is next. */
  position.extend({ type: z.literal('queued'), place: z.int() }),
  /** A worker has begun. `cached` marks a copy of an earlier run's log. */
  position.extend({ type: z.literal('started'), flinkVersion: z.string(), cached: z.boolean() }),
  /** Only this text of the fiddle runs, after the statements above it that set things up. */
  position.extend({ type: z.literal('selection'), selection: spanSchema }),
  /** The only result is this CTE or view, in the place of the query that uses it. */
  position.extend({ type: z.literal('part'), part: z.string() }),
  /** Someone sends input into this run, so its log is theirs and not the fiddle's alone. Logged once. */
  position.extend({ type: z.literal('sent') }),
  /** The engine was replaced and the run begins again: all output so far is void. */
  position.extend({ type: z.literal('restarted'), message: z.string() }),
  /** The tables and views that the script has declared so far. */
  position.extend({ type: z.literal('tables'), tables: z.array(tableSchema) }),
  /** Results count from 0 in script order. `sink` names the table, where an INSERT wrote them. */
  position.extend({
    type: z.literal('result'),
    result: z.int(),
    sink: z.string().nullable(),
    columns: z.array(columnSchema),
    /** Positions of the columns by which a row replaces another; empty unless the sink has a key. */
    key: z.array(z.int()),
    statement: spanSchema,
  }),
  position.extend({
    type: z.literal('rows'),
    result: z.int(),
    rows: z.array(changeSchema),
    /** Only for a sink whose display text cannot be read back: each row's cells as text that can. */
    exact: z.array(z.array(cellSchema)).optional(),
  }),
  position.extend({ type: z.literal('notice'), notice: noticeSchema }),
  /** A Flink job has started and writes these results. Jobs count from 0. */
  position.extend({
    type: z.literal('job'),
    job: z.int(),
    results: z.array(z.int()),
    /** The mode that it runs in, whatever the fiddle asked for. */
    mode: modeSchema,
    /** Absent in what 0.1.0 recorded. */
    statement: spanSchema.optional(),
    operators: z.array(operatorSchema),
    /** The CTEs and views that its statement uses, if any. */
    parts: z.array(partSchema).optional(),
  }),
  /** Flink's EXPLAIN CHANGELOG_MODE, PLAN_ADVICE for the job's statement. */
  position.extend({
    type: z.literal('explain'),
    job: z.int(),
    text: z.string(),
    advice: z.array(adviceSchema),
  }),
  /** The job's counters: while it runs, when they have changed, and as it ends. */
  position.extend({
    type: z.literal('progress'),
    job: z.int(),
    progress: jobProgressSchema,
    ended: z.boolean(),
  }),
  /** Steps follow for this result. With `open`, its inputs take events until told to end. */
  position.extend({
    type: z.literal('trace'),
    result: z.int(),
    job: z.int(),
    /** The job's operators that give this result. */
    ends: z.array(z.int()).optional(),
    inputs: z.array(traceInputSchema),
    open: z.boolean(),
    /** Absent for the real clock. */
    clock: clockSchema.optional(),
  }),
  /** Follows the rows that it caused. */
  position.extend({ type: z.literal('step'), step: stepSchema }),
  /** This job's INSERT feeds the traced result through a table, so its steps are recorded too. */
  position.extend({ type: z.literal('upstream'), job: z.int(), inputs: z.array(traceInputSchema) }),
  position.extend({ type: z.literal('upstream-step'), job: z.int(), step: stepSchema }),
  /** Replaces the reasons why the query is silent; empty when it is not. */
  position.extend({ type: z.literal('waiting'), waiting: z.array(waitingSchema) }),
  /** The last event of every log. */
  position.extend({ type: z.literal('ended'), ...runOutcomeSchema.shape }),
]);
export type RunEvent = z.infer<typeof runEventSchema>;

type Unnumbered<Event> = Event extends RunEvent ? Omit<Event, 'seq' | 'at'> : never;

/** An event before the log has given it a position. */
export type RunEventBody = Unnumbered<RunEvent>;
