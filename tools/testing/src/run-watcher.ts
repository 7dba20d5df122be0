import {
  RunState,
  type RunClientMessages,
  type RunEvent,
  type RunServerMessages,
} from '@streamfiddle/core/runs';
import { io, type Socket } from 'socket.io-client';
import { sharedStack } from './shared-stack';
import { until, type UntilOptions } from './until';

export interface RunWatcher {
  readonly state: RunState;
  /** Everything received, so a gap or a repeat shows. */
  readonly events: RunEvent[];
  until(condition: (state: RunState) => unknown, options?: UntilOptions): Promise<RunState>;
  /** Waits for the end of the run, and closes. */
  ended(options?: UntilOptions): Promise<RunState>;
  close(): void;
}

/** Follows a run over Socket.IO as the page does, resuming from its cursor after a reconnect. */
export async function watchRun(
  runId: string,
  { url = sharedStack().url, after = 0 }: { url?: string; after?: number } = {},
): Promise<RunWatcher> {
  const socket: Socket<RunServerMessages, RunClientMessages> = io(url, {
    transports: ['websocket'],
    forceNew: true,
    reconnectionDelay: 100,
    reconnectionDelayMax: 500,
  });
  const state = new RunState();
  state.seq = after;
  const events: RunEvent[] = [];
  socket.on('run:events', (batch, acknowledge) => {
    for (const event of batch.events) {
      events.push(event);
      state.apply(event);
    }
    acknowledge();
  });

  const watcher: RunWatcher = {
    state,
    events,
    async until(condition, options) {
      const settled = (): unknown => condition(state) || state.ended;
      await until(settled, { what: `run ${runId}: ${condition.toString()}`, ...options });
      if (condition(state)) return state;
      const reason = state.error?.message ?? state.stopReason ?? '';
      throw new Error(`The run ${state.status} before ${condition.toString()}. ${reason}`);
    },
    ended: (options) => watcher.until(({ ended }) => ended, options).finally(() => socket.close()),
    close: () => void socket.close(),
  };

  await new Promise<void>((resolve, reject) => {
    socket.once('connect_error', reject);
    socket.on('connect', () => {
      socket.emit('run:watch', { runId, after: state.seq }, (answer) => {
        if (answer.ok) resolve();
        else reject(new Error(answer.error));
      });
    });
  }).catch((error: unknown) => {
    socket.close();
    throw error;
  });
  return watcher;
}
