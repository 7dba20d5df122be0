import { deferred } from '@streamfiddle/core/async';
import { runRequestSchema, type RunEvent, type RunEventBody } from '@streamfiddle/core/runs';
import type { Execution, Executor } from '@streamfiddle/runner';
import { importFile } from '@streamfiddle/table-data/imports';
import type { RunClient } from './server-client';

/** Gives one run on this process's own engine, as a server would. */
export function createLocalClient(executor: Executor, tableDataBytes: number): RunClient {
  const unread: RunEvent[] = [];
  let arrival = deferred<undefined>();
  let execution: Execution | undefined;
  let seq = 0;
  return {
    importFile: (bytes, options) =>
      Promise.resolve().then(() => importFile(bytes, tableDataBytes, options)),
    check: (fiddle) => executor.validate(runRequestSchema.parse(fiddle)),
    startRun(request) {
      const startedAt = performance.now();
      const emit = (event: RunEventBody): void => {
        unread.push({ ...event, seq: ++seq, at: performance.now() - startedAt });
        arrival.resolve(undefined);
      };
      emit({ type: 'started', flinkVersion: executor.flinkVersion, cached: false });
      execution = executor.execute(runRequestSchema.parse(request), { emit });
      void execution.outcome.then((outcome) => emit({ type: 'ended', ...outcome }));
      return Promise.resolve({ id: 'local', token: '' });
    },
    stopRun: () => Promise.resolve(execution?.stop('user')),
    async *events() {
      for (let ended = false; !ended;) {
        await arrival.promise;
        arrival = deferred();
        ended = unread.at(-1)?.type === 'ended';
        yield unread.splice(0);
      }
    },
  };
}
