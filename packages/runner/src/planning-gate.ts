import { setTimeout as sleep } from 'node:timers/promises';
import { deferred, unlessAborted } from '@streamfiddle/core/async';
import PQueue from 'p-queue';

/** Runs one piece of planning when its turn comes. */
export type Admit = <Result>(plan: () => Promise<Result>, signal: AbortSignal) => Promise<Result>;

/** A statement that takes longer goes on without its place, so that a runaway holds nobody up. */
const TURN_MS = 500;

/** Planning is CPU-bound, so only a few statements are planned at once, the oldest run's first. */
export class PlanningGate {
  readonly #queue: PQueue;
  readonly #validations = new PQueue({ concurrency: 1 });
  #runs = 0;

  constructor(concurrency: number) {
    this.#queue = new PQueue({ concurrency });
  }

  /** Something other than one validation is being planned, or waits to be. */
  get isBusy(): boolean {
    return (
      this.#queue.size + this.#queue.pending > this.#validations.pending ||
      this.#validations.size > 0
    );
  }

  forRun(): Admit {
    const priority = -++this.#runs;
    return admitting((turn, signal) => this.#queue.add(turn, { priority, signal }));
  }

  /** Validations take one place between them, and only one that no run wants. */
  readonly forValidation: Admit = admitting((turn, signal) =>
    this.#validations.add(() => this.#queue.add(turn, { priority: -Infinity, signal }), { signal }),
  );
}

function admitting(
  enqueue: (turn: () => Promise<unknown>, signal: AbortSignal) => Promise<unknown>,
): Admit {
  return <Result>(plan: () => Promise<Result>, signal: AbortSignal) => {
    const result = deferred<Result>();
    const turn = (): Promise<unknown> =>
      Promise.race([
        plan().then(result.resolve, result.reject),
        sleep(TURN_MS, undefined, { ref: false }),
      ]);
    enqueue(turn, signal).catch(result.reject);
    return unlessAborted(result.promise, signal);
  };
}
