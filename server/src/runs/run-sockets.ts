import {
  watchRunSchema,
  type RunClientMessages,
  type RunServerMessages,
  type WatchRun,
} from '@streamfiddle/core/runs';
import type { Logger } from 'pino';
import type { Server, Socket } from 'socket.io';
import { Refusal } from '../http/refusal';
import { refusedReply, replyTo, type Reply, type Unchecked } from '../http/socket-replies';
import { createBatchSender, type SendBatch } from './batch-sender';
import { findPublicRun } from './public-run';
import type { Runs } from './runs';

/** Batches sent and not yet acknowledged: all the memory that a stalled viewer holds. */
const WINDOW_BATCHES = 4;
const WATCHES_PER_SOCKET = 100;

type RunSocket = Socket<Unchecked<RunClientMessages>, RunServerMessages>;

const unwatchSchema = watchRunSchema.pick({ runId: true });

async function deliver(
  send: SendBatch,
  runs: Runs,
  { runId, after }: WatchRun,
  signal: AbortSignal,
): Promise<void> {
  let unacknowledged = 0;
  let wake = (): void => undefined;
  signal.addEventListener('abort', () => wake());

  for await (const events of runs.read(runId, after, signal)) {
    if (signal.aborted) return;
    unacknowledged++;
    send(runId, events, () => {
      unacknowledged--;
      wake();
    });
    if (unacknowledged >= WINDOW_BATCHES) await new Promise<void>((resolve) => (wake = resolve));
  }
}

function serveViewer(socket: RunSocket, runs: Runs, logger: Logger): void {
  const watches = new Map<string, AbortController>();
  const send = createBatchSender(socket);

  function unwatch(runId: string): void {
    watches.get(runId)?.abort();
    watches.delete(runId);
  }

  async function watch(request: WatchRun, reply: Reply): Promise<void> {
    const { runId } = request;
    unwatch(runId);
    const watching = new AbortController();
    try {
      if (watches.size >= WATCHES_PER_SOCKET) {
        throw new Refusal(
          429,
          'TOO_MANY',
          `One connection can watch ${WATCHES_PER_SOCKET} runs at once.`,
        );
      }
      watches.set(runId, watching);
      await findPublicRun(runs, runId);
      reply({ ok: true });
      await deliver(send, runs, request, watching.signal);
    } catch (err) {
      if (err instanceof Refusal) {
        reply(refusedReply(err));
      } else if (!watching.signal.aborted) {
        // The client reconnects, and watches again from its cursor.
        logger.warn({ err, runId }, 'run not delivered');
        socket.conn.close();
      }
    } finally {
      if (watches.get(runId) === watching) watches.delete(runId);
    }
  }

  socket.on('run:watch', (request, callback) => {
    const reply = replyTo(callback);
    const parsed = watchRunSchema.safeParse(request);
    if (parsed.success) void watch(parsed.data, reply);
    else reply({ ok: false, error: 'Send {runId, after}.', code: 'BAD_REQUEST' });
  });

  socket.on('run:unwatch', (request) => {
    const parsed = unwatchSchema.safeParse(request);
    if (parsed.success) unwatch(parsed.data.runId);
  });

  socket.on('disconnect', () => [...watches.keys()].forEach(unwatch));
}

/** Sends each viewer a run's log from its own cursor, no faster than it acknowledges. */
export function addRunSockets(io: Server, { runs, logger }: { runs: Runs; logger: Logger }): void {
  io.on('connection', (socket: RunSocket) => serveViewer(socket, runs, logger));
}
