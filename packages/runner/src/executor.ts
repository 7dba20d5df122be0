import type {
  Validation,
  Explanation,
  ExplanationRequest,
  StatementFacts,
} from '@streamfiddle/core/validation';
import type { Fiddle } from '@streamfiddle/core/fiddles';
import type {
  MessageReadings,
  MessagesRequest,
  SinkMessages,
  SinkRows,
} from '@streamfiddle/core/messages';
import type { RunEventBody, RunOutcome, RunRequest, StopReason } from '@streamfiddle/core/runs';
import type { InputRow, Table } from '@streamfiddle/core/tables';
import type { RunInput, Step } from '@streamfiddle/core/trace';

/** Where an execution writes. Its caller adds the `started` and `ended` events. */
export interface RunOutput {
  emit(event: RunEventBody): void;
}

/** Rows that come from outside the fiddle for as long as the run lasts. */
export interface LiveTable {
  name: string;
  /** Flink plans a query before the first row comes, so it must be told if some will retract. */
  retracts?: boolean;
  /** Pulled no faster than Flink takes the batches. */
  open(table: Table, signal: AbortSignal): AsyncIterable<InputRow[]>;
}

/** Keeps a run that was begun ahead of its request from having any effect. */
export interface Hold {
  readonly isReleased: boolean;
  readonly released: Promise<undefined>;
  /** The run has come as far as it may, and now waits to be released. */
  park(): void;
  /** The run will not be worth releasing. */
  giveUp(): void;
}

export interface RunOptions {
  hold?: Hold;
  /** Replaces that table's own rows, and lifts the run's time, row and byte caps. */
  live?: LiveTable;
}

export interface Execution {
  /** Never rejects. Settles after the last `emit`, once none of the run's Flink jobs is left. */
  readonly outcome: Promise<RunOutcome>;
  /** Once it has ended: it lost its engine to what is known to be someone else's runaway. */
  readonly wasBystander?: boolean;
  stop(reason: StopReason): void;
  /** Resolves when Flink has processed the event; rejects with InputRefusal, leaving the run open. */
  send(input: RunInput): Promise<Step>;
  /** Resolves when an open run has logged all that its input so far gives. Rejects if it ends first. */
  rest(): Promise<void>;
}

export class InputRefusal extends Error {
  constructor(
    readonly code: 'DATA_ERROR' | 'INPUT_CLOSED',
    message: string,
  ) {
    super(message);
  }
}

export interface ExecutorStatus {
  /** False while the engine starts or is being replaced; runs then wait for it. */
  ready: boolean;
  flinkVersion: string;
  /** What Flink itself reports. */
  runningJobs: number;
  enginePid: number | null;
}

/**
 * Turns fiddles into run events on one engine. It enforces every limit but `unwatchedSeconds`
 * and `openRunsPerWorker`, which belong to whoever takes runs from the queue.
 */
export interface Executor {
  readonly flinkVersion: string;
  execute(request: RunRequest, output: RunOutput, options?: RunOptions): Execution;
  /**
   * Plans a run that may soon be asked for, if no real one wants the time. Each owner has at most
   * one. Tells whether it is now held for `execute` to release.
   */
  prepare(request: RunRequest, owner: string): Promise<boolean>;
  /** This and the next three yield to runs that are being planned. */
  validate(fiddle: Fiddle, options?: { withUsage?: boolean }): Promise<Validation>;
  explain(request: ExplanationRequest): Promise<Explanation>;
  previewMessages(request: MessagesRequest): Promise<MessageReadings>;
  writeMessages(rows: SinkRows): Promise<SinkMessages>;
  /** What the parser makes of statements that follow one another. Spans count within each. */
  parse(statements: string[]): Promise<StatementFacts[]>;
  status(): Promise<ExecutorStatus>;
  close(): Promise<void>;
}
