import { choiceOf, type Flink } from '@streamfiddle/core/fiddles';
import { createHash } from 'node:crypto';
import { RunState, type RunRequest } from '@streamfiddle/core/runs';
import type { AnswerKeyStore } from '@streamfiddle/db/exercises';
import { Refusal } from '../http/refusal';
import type { Runs, SubmitOptions } from '../runs/runs';

/** With no worker at all, a run would wait for ever. */
const GIVE_UP_MS = 5 * 60_000;
/** Raise it when a release corrects a result, so that no answer is checked against an older one. */
const RESULTS_REVISION = 2;

/** On whose behalf something is run. */
export interface Caller extends Pick<SubmitOptions, 'owner' | 'priority'> {
  /** Aborts when nobody waits for the answer any more. */
  signal?: AbortSignal;
  /** Hears the place in the queue, and null when the run starts. */
  onPlace?: (place: number | null) => void;
}

/** Runs that no route or socket shows, and whose ids go to nobody. */
export interface PrivateRuns {
  /** Resolves once the run has ended. Throws a Refusal if that says nothing about its SQL. */
  run(request: RunRequest, caller: Caller): Promise<RunState>;
  /**
   * What `read` makes of the run, computed once for each version of Flink, however many ask at the
   * same time. `reading` names all that `read` depends on besides the run. A throw stores nothing,
   * nor does a run that reads the clock or chance.
   */
  once<Value extends object>(
    request: RunRequest,
    reading: unknown,
    read: (run: RunState) => Value,
    caller: Caller,
  ): Promise<Value>;
}

export interface PrivateRunParts {
  runs: Runs;
  answerKeys: AnswerKeyStore;
  flinkVersion: (flink: Flink) => string | undefined;
}

function unfinished(): Refusal {
  return new Refusal(503, 'UNAVAILABLE', 'Flink could not finish the check. Try again.');
}

export function createPrivateRuns({
  runs,
  answerKeys,
  flinkVersion,
}: PrivateRunParts): PrivateRuns {
  const underWay = new Map<string, Promise<object>>();

  const run: PrivateRuns['run'] = async (request, { owner, priority, signal, onPlace }) => {
    if (signal?.aborted) throw unfinished();
    const { id } = await runs.submit(request, { owner, priority, private: true });
    const state = new RunState();
    const waiting = new AbortController();
    const giveUp = (): void => waiting.abort();
    const timer = setTimeout(giveUp, GIVE_UP_MS);
    if (signal?.aborted) giveUp();
    signal?.addEventListener('abort', giveUp);
    try {
      for await (const events of runs.read(id, 0, waiting.signal)) {
        const before = state.place;
        for (const event of events) state.apply(event);
        if (state.place !== before) onPlace?.(state.place);
      }
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', giveUp);
    }
    if (!state.ended) await runs.stop(id);
    if (!state.ended || state.stopReason === 'shutdown' || state.error?.code === 'ENGINE_LOST') {
      throw unfinished();
    }
    return state;
  };

  return {
    run,

    once<Value extends object>(
      request: RunRequest,
      reading: unknown,
      read: (run: RunState) => Value,
      { owner, priority }: Caller,
    ): Promise<Value> {
      const release = flinkVersion(choiceOf(request, 'flink'));
      const digest = createHash('sha256')
        .update(JSON.stringify([request, reading, release, RESULTS_REVISION]))
        .digest('base64url');

      // Others may be waiting for this, so it goes on when the first caller leaves.
      async function compute(): Promise<Value> {
        const stored = (await answerKeys.find(digest)) as Value | undefined;
        if (stored) return stored;
        const state = await run(request, { owner, priority });
        const value = read(state);
        // Today's CURRENT_DATE would be a wrong answer tomorrow.
        const ages = state.jobs.some((job) => job.operators.some(({ readsClock }) => readsClock));
        if (!ages) await answerKeys.keep(digest, value);
        return value;
      }

      const answer = underWay.get(digest) ?? compute().finally(() => underWay.delete(digest));
      underWay.set(digest, answer);
      return answer as Promise<Value>;
    },
  };
}
