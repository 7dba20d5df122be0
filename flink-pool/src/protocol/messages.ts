// What the worker and its engine say to each other. The engine's Requests.java is the other side,
// and contract.stack.test.ts fails when the two drift apart.
import { messageSchema } from '@streamfiddle/core/messages';
import {
  cellSchema,
  changeSchema,
  columnSchema,
  expressionSchema,
} from '@streamfiddle/core/tables';
import { adviceSchema, operatorProgressSchema } from '@streamfiddle/core/trace';
import { z } from 'zod';
import { decodedMessageSchema, formatLayoutSchema } from './formats';
import {
  capturedRowSchema,
  fedRowSchema,
  feedSignalSchema,
  jobDescriptionSchema,
  jobEndSchema,
  moveSchema,
  rowTimeSchema,
  stepReportSchema,
} from './jobs';
import { failureSchema, parsedStatementSchema } from './statements';
import { engineTableSchema, tableUseSchema } from './tables';

const settingsSchema = z.record(z.string(), z.string());
export type Settings = z.infer<typeof settingsSchema>;

const nothing = z.object({});
const ofSession = z.object({ session: z.string() });
const statement = ofSession.extend({ sql: z.string(), settings: settingsSchema });
const ofJob = z.object({ job: z.string() });
const rows = z.object({ feed: z.string(), rows: z.array(fedRowSchema) });
const counters = z.array(operatorProgressSchema);

/** Each request's body and its result. */
export const REQUESTS = {
  /** The engine's own methods and the values of its enums. */
  vocabulary: [
    nothing,
    z.object({ methods: z.array(z.string()), enums: z.record(z.string(), z.array(z.string())) }),
  ],
  /** `jobs` has the ids of those that Flink reports as not ended. Busy ones work without a pause. */
  status: [
    nothing,
    z.object({ taskManagers: z.int(), jobs: z.array(z.string()), busyJobs: z.array(z.string()) }),
  ],
  parse: [z.object({ statements: z.array(z.string()) }), z.array(parsedStatementSchema)],
  'session.open': [nothing, z.string()],
  /** A statement answers at once with rows, or parks a job. Only an EXPLAIN has advice. */
  'session.execute': [
    /** `clock` is where a clock of the statement's own stands. Without it, it has the wall clock. */
    statement.extend({ clock: z.number().optional() }),
    z.object({
      columns: z.array(columnSchema),
      rows: z.array(z.array(cellSchema)),
      job: jobDescriptionSchema.nullable(),
      advice: z.array(adviceSchema),
    }),
  ],
  'session.validate': [
    statement.extend({ withExpressions: z.boolean() }),
    z.object({ columns: z.array(columnSchema), expressions: z.array(expressionSchema) }),
  ],
  'session.tables': [ofSession, z.array(engineTableSchema)],
  'session.close': [ofSession, z.null()],
  /** A job has probes if it may record any characters. */
  'job.start': [
    ofJob.extend({ maxRowCharacters: z.int(), outside: z.boolean(), recordedCharacters: z.int() }),
    z.null(),
  ],
  /** Only before its start, for a job that has its own clock. */
  'job.setClock': [ofJob.extend({ time: z.number() }), z.null()],
  'job.progress': [ofJob, counters],
  'job.settle': [ofJob, counters],
  /** The job comes to rest after each move, and announces each step. It may end before the last. */
  'job.step': [ofJob.extend({ steps: z.array(z.array(moveSchema)) }), z.null()],
  'job.stopRecording': [ofJob, z.null()],
  'job.checkpoint': [ofJob, counters],
  'job.cancel': [ofJob, z.null()],
  'feed.times': [rows, z.array(rowTimeSchema)],
  'feed.push': [rows, z.array(rowTimeSchema)],
  'feed.signal': [z.object({ feed: z.string(), signal: feedSignalSchema }), z.null()],
  'lookup.apply': [rows, z.null()],
  /** Gives fewer readings than there are messages if their cells would pass `mostCharacters`. */
  'messages.read': [
    z.object({
      layout: formatLayoutSchema,
      messages: z.array(messageSchema),
      mostCharacters: z.int(),
    }),
    z.array(decodedMessageSchema),
  ],
  /** With a failure, the messages are those of the rows before it. */
  'messages.write': [
    z.object({ layout: formatLayoutSchema, rows: z.array(changeSchema) }),
    z.object({ messages: z.array(messageSchema), failure: failureSchema.nullable() }),
  ],
} as const;

export type Method = keyof typeof REQUESTS;
export type RequestOf<Name extends Method> = z.infer<(typeof REQUESTS)[Name][0]>;
export type ResultOf<Name extends Method> = z.infer<(typeof REQUESTS)[Name][1]>;

/** Goes with a request that holds a person's SQL or messages. */
export interface RequestBudget {
  /** Closing it ends the request. */
  session: string;
  /** In words that follow "Flink did not finish". */
  work: string;
  seconds: number;
  /** Of CPU time. */
  checkSeconds: number | null;
  /** No run waits for it, so it is the first to end when memory is short. */
  expendable: boolean;
}

export const eventSchema = z.discriminatedUnion('event', [
  z.object({ event: z.literal('ready'), body: z.object({ flinkVersion: z.string() }) }),
  z.object({
    event: z.literal('rows'),
    body: ofJob.extend({ capture: z.string(), rows: z.array(capturedRowSchema) }),
  }),
  z.object({ event: z.literal('stepped'), body: ofJob.extend(stepReportSchema.shape) }),
  z.object({ event: z.literal('ended'), body: ofJob.extend(jobEndSchema.shape) }),
  /** The engine is cancelling this job for what it uses. Its later rows may be wrong. */
  z.object({ event: z.literal('over-budget'), body: ofJob.extend({ failure: failureSchema }) }),
]);
export type JobEvent = Exclude<z.infer<typeof eventSchema>, { event: 'ready' }>;

/** Its `result` is parsed as that of the request which it answers. */
export const replySchema = z.object({
  reply: z.int(),
  result: z.unknown(),
  failure: failureSchema.nullable(),
});

export const questionSchema = z.object({
  question: z.int(),
  topic: z.literal('bind'),
  body: ofSession.extend(tableUseSchema.shape),
});
