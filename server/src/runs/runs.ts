import type { RunEvent, RunRequest, RunState, StopReason } from '@streamfiddle/core/runs';
import type { RunInput, Step } from '@streamfiddle/core/trace';

export interface SubmitOptions {
  /** Whose turn it uses: the queue takes turns between owners. */
  owner: string;
  /** `first` goes ahead of every `normal` run, as a trainer's does. */
  priority?: 'first' | 'normal';
  /** The room's editors may stop the run and send it input, and it stays in the room's history. */
  roomId?: string;
  /** No route or socket shows a private run, even to someone who has its id. */
  private?: boolean;
  /** For a caller that has to record the id first. Submitting one id twice starts one run. */
  id?: string;
}

export interface SubmittedRun {
  id: string;
  /** Lets its holder stop the run and send it input. */
  token: string;
}

export interface RunInfo {
  id: string;
  roomId: string | null;
  private: boolean;
  tokenHash: string | null;
  fiddleDigest: string;
  ended: boolean;
}

/** Runs as the server's features see them. Nothing here checks a token: routes do. */
export interface Runs {
  /** Throws a Refusal if the fiddle is over a limit or the queue is full. */
  submit(request: RunRequest, options: SubmitOptions): Promise<SubmittedRun>;
  find(id: string): Promise<RunInfo | undefined>;
  /** The log after the cursor, live until the run ends or the signal aborts. It counts as watching. */
  read(id: string, after: number, signal?: AbortSignal): AsyncIterable<RunEvent[]>;
  /** The fold of the log once the run has ended, or as it stands when the signal aborts. */
  wait(id: string, signal?: AbortSignal): Promise<RunState>;
  /** Does nothing to a run that has ended. */
  stop(id: string, reason?: StopReason): Promise<void>;
  /** Resolves once Flink has processed the input; throws a Refusal if it cannot be taken. */
  send(id: string, input: RunInput): Promise<Step>;
}
