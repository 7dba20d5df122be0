import { deferred } from '@streamfiddle/core/async';

/**
 * For tests of how runs are held, which no engine has a part in. By its query, a run ends at once
 * (`short`), gives a row every 50 ms (`endless`), or is silent until it is stopped.
 */
export function scriptedExecutor() {
  return {
    flinkVersion: 'none',
    execute({ query }, { emit }) {
      const outcome = deferred();
      const rows = { type: 'rows', result: 0, rows: [{ kind: '+I', values: [] }] };
      const flowing = query === 'endless' ? setInterval(() => emit(rows), 50) : undefined;
      function end(status, stopReason) {
        clearInterval(flowing);
        outcome.resolve({ status, stopReason, error: null, elapsedMs: 0, repeatable: false });
      }
      emit({ type: 'job', job: 0, results: [], mode: 'streaming', operators: [] });
      if (query === 'short') end('finished', null);
      return { outcome: outcome.promise, stop: (reason) => end('stopped', reason) };
    },
  };
}
