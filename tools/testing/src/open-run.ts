import type { RunRequestInput, RunState } from '@streamfiddle/core/runs';
import type { RunInput, Step } from '@streamfiddle/core/trace';
import { readCsv } from '@streamfiddle/table-data/cells';
import { apiClient } from './api-client';
import { watchRun, type RunWatcher } from './run-watcher';

export interface OpenRun extends Pick<RunWatcher, 'state' | 'until'> {
  /** Resolves once `state` has the step too. */
  send(input: RunInput): Promise<Step>;
  close(): Promise<void>;
}

/** Starts a run whose input stays open, and waits until it has taken all of its table data. */
export async function openRun(request: RunRequestInput): Promise<OpenRun> {
  const api = apiClient();
  const ticket = await api.startRun({ ...request, keepOpen: true });
  const watcher = await watchRun(ticket.id);
  const rows = Object.values(request.data ?? {}).flatMap((csv) => readCsv(csv).rows).length;
  const stepped = ({ trace }: RunState): number => trace?.steps.length ?? -1;
  const close = async (): Promise<void> => {
    if (!watcher.state.ended) await api.stopRun(ticket);
    await watcher.ended();
  };
  await watcher
    .until((state) => stepped(state) >= rows)
    .catch(async (error: unknown) => {
      await close();
      throw error;
    });
  return {
    state: watcher.state,
    until: (condition, options) => watcher.until(condition, options),
    async send(input) {
      const before = stepped(watcher.state);
      const step = await api.sendInput(ticket, input);
      await watcher.until((state) => stepped(state) > before);
      return step;
    },
    close,
  };
}
