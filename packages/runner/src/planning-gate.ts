import PQueue from 'p-queue';

/** Runs one piece of planning when its turn comes. */
export type Admit = <Result>(plan: () => Promise<Result>, signal: AbortSignal) => Promise<Result>;

/** Planning is CPU-bound, so only a few statements are planned at once, the oldest run's first. */
export class PlanningGate {
  readonly #queue: PQueue;
  readonly #validations = new PQueue({ concurrency: 1 });
  #runs = 0;

  constructor(concurrency: number) {
    this.#queue = new PQueue({ concurrency });
  }

  forRun(): Admit {
    const priority = -++this.#runs;
    return (plan, signal) => this.#queue.add(plan, { priority, signal });
  }

  /** Validations take one place between them, and only one that no run wants. */
  readonly forValidation: Admit = (plan, signal) =>
    this.#validations.add(() => this.#queue.add(plan, { priority: -Infinity, signal }), { signal });
}
