import { z } from 'zod';
import type { RunEvent } from './run-event';

export const watchRunSchema = z.object({ runId: z.string(), after: z.int().nonnegative() });
export type WatchRun = z.infer<typeof watchRunSchema>;

export interface RunBatch {
  runId: string;
  events: RunEvent[];
}

export type SocketReply = { ok: true } | { ok: false; error: string; code: string };

export interface RunClientMessages {
  /** Sends the run's events after the cursor, then new ones as they come. Repeat it on reconnect. */
  'run:watch': (request: WatchRun, reply: (answer: SocketReply) => void) => void;
  'run:unwatch': (request: { runId: string }) => void;
}

export interface RunServerMessages {
  /** The next events, in order. The server sends only a few batches ahead of the acknowledgements. */
  'run:events': (batch: RunBatch, acknowledge: () => void) => void;
}
