// What the worker and its engine say to each other. The engine's Requests.java is the other side.
import type { Cell, ChangeKind, Column, Table } from '@streamfiddle/core/tables';
import type { Operator, OperatorProgress } from '@streamfiddle/core/trace';

/** A Java exception: its causes, outermost first, and its place in the statement. */
export interface FlinkFailure {
  /** The guard refused the statement; Flink never ran it. */
  refused: boolean;
  causes: { type: string; message: string }[];
  position: { line: number; column: number; endLine: number; endColumn: number } | null;
}

export type StatementKind =
  | 'QUERY'
  | 'WRITE'
  | 'INSERT_VALUES'
  | 'DEFINITION'
  | 'INSPECTION'
  | 'EXPLAIN'
  | 'SET'
  | 'RESET'
  | 'ADD_JAR'
  | 'OTHER';

/** What Flink's parser and the guard make of one statement. */
export interface Verdict {
  kind: StatementKind;
  /** The key of a SET or RESET. */
  key: string | null;
  /** The value of a SET, or the path of an ADD JAR. */
  value: string | null;
  failure: FlinkFailure | null;
}

/** The planner is about to read or write a table. `options` are final, hints included. */
export interface TableUse {
  role: 'source' | 'sink';
  table: Table;
  options: Record<string, string>;
}

/** What serves a table. */
export type Binding =
  | { provider: 'STOCK' | 'KAFKA'; options: Record<string, string> }
  | { provider: 'FAKER' }
  /** A sink without `kinds` takes whatever changes the query gives. */
  | { provider: 'WORKER'; kinds: ChangeKind[] | null; bounded?: boolean; lookup?: boolean }
  | { provider: 'INVALID'; message: string };

/** One scan of a table whose rows the worker supplies. */
export interface FeedDescription {
  id: string;
  table: string;
  operator: number;
  idleTimeoutMs: number | null;
}

export interface WriteTarget {
  table: string;
  /** The query can update or delete rows that it wrote. */
  updating: boolean;
  overwrite: boolean;
  partitionKeys: string[];
}

/** One end of a job. A query's own result has no target. */
export interface CaptureDescription {
  id: string;
  operator: number;
  columns: Column[];
  target: WriteTarget | null;
}

export interface JobDescription {
  id: string;
  operators: Omit<Operator, 'table'>[];
  feeds: FeedDescription[];
  lookups: { id: string; table: string }[];
  /** The captures of a VALUES list are in the order of its rows. */
  captures: CaptureDescription[];
}

export interface CapturedRow {
  kind: ChangeKind;
  /** Absent when the row is too large to send. */
  values?: Cell[];
  /** Where the display text in `values` cannot be read back, text that can. */
  exact?: Cell[];
}

export interface FedRow {
  kind: ChangeKind;
  values: Cell[];
  partition: string;
}

/** What the table's WATERMARK clause gives for a row, in epoch milliseconds. */
export interface RowTime {
  eventTime: number | null;
  watermark: number | null;
}

export type FeedSignal =
  | { type: 'OPEN' | 'IDLE' | 'END'; partitions: string[] }
  | { type: 'WATERMARK'; partitions: string[]; watermark: number };

export interface JobEnd {
  failure: FlinkFailure | null;
  operators: OperatorProgress[];
}

export interface ClusterStatus {
  taskManagers: number;
  /** The ids of the jobs that Flink reports as not ended. */
  jobs: string[];
}

export type Settings = Record<string, string>;

interface Statement {
  session: string;
  sql: string;
  settings: Settings;
}

/** Each request's body and its result. */
export interface EngineRequests {
  status: [object, ClusterStatus];
  classify: [{ statements: string[] }, Verdict[]];
  'session.open': [object, string];
  'session.execute': [Statement, { columns: Column[]; rows: Cell[][]; job: JobDescription | null }];
  'session.validate': [Statement, Column[]];
  'session.tables': [{ session: string }, Table[]];
  'session.close': [{ session: string }, null];
  'job.start': [{ job: string; maxRowCharacters: number; outside: boolean }, null];
  'job.progress': [{ job: string }, OperatorProgress[]];
  'job.settle': [{ job: string }, OperatorProgress[]];
  'job.cancel': [{ job: string }, null];
  'feed.times': [{ feed: string; rows: FedRow[] }, RowTime[]];
  'feed.push': [{ feed: string; rows: FedRow[] }, RowTime[]];
  'feed.signal': [{ feed: string; signal: FeedSignal }, null];
  'lookup.apply': [{ feed: string; rows: FedRow[] }, null];
}

export type JobEvent =
  | { event: 'rows'; body: { job: string; capture: string; rows: CapturedRow[] } }
  | { event: 'ended'; body: { job: string } & JobEnd }
  /** The engine is cancelling this job because it fills the shared heap. */
  | { event: 'heap-full'; body: { job: string } };

export type EngineMessage =
  | JobEvent
  | { event: 'ready'; body: { flinkVersion: string } }
  | { reply: number; result: unknown; failure: FlinkFailure | null }
  | { question: number; topic: 'bind'; body: { session: string } & TableUse };
