import { deferred } from '@streamfiddle/core/async';
import type {
  RunClientMessages,
  RunEvent,
  RunRequestInput,
  RunServerMessages,
} from '@streamfiddle/core/runs';
import { apiClient } from '@streamfiddle/testing';
import { io, type Socket } from 'socket.io-client';
import type { Workload } from './shapes';

export interface Viewer {
  /** Gives each of the run's events to the listener, and resolves at its end. */
  watch(runId: string, listener: (event: RunEvent) => void): Promise<void>;
  /** Milliseconds from sending the run request to the last row at this client. */
  run(workload: RunRequestInput & Pick<Workload, 'rows'>): Promise<number>;
  close(): void;
}

/** One Socket.IO client, connected beforehand as an open page is. */
export async function connectViewer(url: string): Promise<Viewer> {
  const socket: Socket<RunServerMessages, RunClientMessages> = io(url, {
    transports: ['websocket'],
    forceNew: true,
  });
  const listeners = new Map<string, (event: RunEvent) => void>();
  socket.on('run:events', ({ runId, events }, acknowledge) => {
    for (const event of events) listeners.get(runId)?.(event);
    acknowledge();
  });
  await new Promise<void>((resolve, reject) =>
    socket.once('connect', resolve).once('connect_error', reject),
  );

  const viewer: Viewer = {
    async watch(runId, listener) {
      const ended = deferred<undefined>();
      listeners.set(runId, (event) => {
        listener(event);
        if (event.type !== 'ended') return;
        if (event.error) ended.reject(new Error(event.error.message));
        else ended.resolve(undefined);
      });
      socket.emit('run:watch', { runId, after: 0 }, (answer) => {
        if (!answer.ok) ended.reject(new Error(answer.error));
      });
      await ended.promise.finally(() => listeners.delete(runId));
    },
    async run({ rows, ...request }) {
      const start = performance.now();
      const { id } = await apiClient(url).startRun(request);
      let [received, lastRowAt] = [0, NaN];
      await viewer.watch(id, (event) => {
        if (event.type !== 'rows') return;
        received += event.rows.length;
        lastRowAt = performance.now();
      });
      if (received !== rows) throw new Error(`The run gave ${received} rows, not ${rows}.`);
      return lastRowAt - start;
    },
    close: () => void socket.close(),
  };
  return viewer;
}
