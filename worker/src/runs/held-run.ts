import { deferred } from '@streamfiddle/core/async';
import type { RunEventBody, RunOutcome, StopReason } from '@streamfiddle/core/runs';
import type { RunInput, Step } from '@streamfiddle/core/trace';
import type { ClaimedRun, RunClaims } from '@streamfiddle/db/runs';
import { WorkerError } from '@streamfiddle/db/workers';
import { InputRefusal, type Executor } from '@streamfiddle/runner';
import { createLogWriter, endWhenThereIsRoom } from './log-writer';

/** A run that this worker has claimed and is executing. */
export interface HeldRun {
  readonly id: string;
  readonly owner: string;
  readonly ageMs: number;
  readonly stopping: boolean;
  /** How long a run that is kept open has had a job and nothing to tell. Otherwise zero. */
  readonly idleMs: number;
  /** Resolves when its first Flink job has started, or it has ended without one. */
  readonly planned: Promise<unknown>;
  /** Resolves when its end is in the log. */
  readonly ended: Promise<RunOutcome>;
  stop(reason: StopReason, notice?: string): void;
  send(input: RunInput): Promise<Step>;
}

export function holdRun(run: ClaimedRun, executor: Executor, claims: RunClaims): HeldRun {
  const startedAt = performance.now();
  let stopping = false;
  let hasJob = false;
  let activeAt = startedAt;
  const firstJob = deferred<null>();

  const log = createLogWriter({
    run,
    claims,
    onLost: () => stop('shutdown'),
    onFull: (seq) =>
      void endWhenThereIsRoom({ run, claims }, seq, Math.round(performance.now() - startedAt)),
  });
  const execution = executor.execute(run.request, {
    emit(event: RunEventBody) {
      activeAt = performance.now();
      hasJob = event.type === 'job' || (hasJob && event.type !== 'restarted');
      if (hasJob) firstJob.resolve(null);
      log.emit(event);
    },
  });

  function stop(reason: StopReason, notice?: string): void {
    if (stopping) return;
    stopping = true;
    if (notice !== undefined) log.emit({ type: 'notice', notice: { message: notice } });
    execution.stop(reason);
  }

  const ended = execution.outcome.then(async (outcome) => {
    await log.end(stopping ? { ...outcome, repeatable: false } : outcome);
    return outcome;
  });

  return {
    id: run.id,
    owner: run.owner,
    get ageMs() {
      return performance.now() - startedAt;
    },
    get stopping() {
      return stopping;
    },
    get idleMs() {
      return run.request.keepOpen && hasJob ? performance.now() - activeAt : 0;
    },
    planned: Promise.race([firstJob.promise, ended]),
    ended,
    stop,
    async send(input) {
      activeAt = performance.now();
      try {
        const step = await execution.send(input);
        // The sender may read the log next, and must find the step there.
        await log.flushed();
        return step;
      } catch (error) {
        throw error instanceof InputRefusal ? new WorkerError(error.code, error.message) : error;
      }
    },
  };
}
