import { deferred } from '@streamfiddle/core/async';
import { runRequestSchema, type RunEventBody, type RunRequest } from '@streamfiddle/core/runs';
import type { Execution, Hold, RunOutput } from './executor';

/** Long enough to read a query over. What is not run by then is most likely not going to be. */
const KEPT_MS = 60_000;

/** Whether the request is asked afresh changes nothing in the run. */
function keyOf(request: RunRequest): string {
  return JSON.stringify(runRequestSchema.parse({ ...request, fresh: undefined }));
}

/** A run that has been begun ahead of its request, and whose events nobody has yet seen. */
class PreparedRun implements Hold {
  readonly query: string;
  readonly key: string;
  /** Resolves to whether it came as far as its first job. */
  readonly ready: Promise<boolean>;
  isParked = false;

  readonly #execution: Execution;
  readonly #parked = deferred<boolean>();
  readonly #release = deferred<undefined>();
  readonly #unseen: RunEventBody[] = [];
  #output: RunOutput | undefined;

  constructor(request: RunRequest, begin: Begin, onEnd: () => void) {
    this.query = request.query;
    this.key = keyOf(request);
    this.ready = this.#parked.promise;
    const emit = (event: RunEventBody): void => {
      if (this.#output) this.#output.emit(event);
      else this.#unseen.push(event);
    };
    this.#execution = begin(request, { emit }, this);
    const expiry = setTimeout(() => this.giveUp(), KEPT_MS).unref();
    void this.#execution.outcome.then(() => {
      clearTimeout(expiry);
      this.#parked.resolve(false);
      onEnd();
    });
  }

  get isReleased(): boolean {
    return this.#output !== undefined;
  }

  get released(): Promise<undefined> {
    return this.#release.promise;
  }

  park(): void {
    this.isParked = true;
    this.#parked.resolve(true);
  }

  giveUp(): void {
    if (this.isReleased) return;
    this.isParked = false;
    this.#execution.stop('shutdown');
  }

  release(output: RunOutput): Execution {
    this.#output = output;
    for (const event of this.#unseen.splice(0)) output.emit(event);
    this.#release.resolve(undefined);
    return this.#execution;
  }
}

type Begin = (request: RunRequest, output: RunOutput, hold: Hold) => Execution;

/** Runs that are planned while their authors pause, so that Run has only to feed them. */
export class PreparedRuns {
  readonly #byOwner = new Map<string, PreparedRun>();
  readonly #begin: Begin;
  readonly #most: number;

  constructor(begin: Begin, most: number) {
    this.#begin = begin;
    this.#most = most;
  }

  /** Takes the place of the owner's last one, or of the oldest if there are too many. */
  prepare(request: RunRequest, owner: string): Promise<boolean> {
    const last = this.#byOwner.get(owner);
    if (last?.isParked && last.key === keyOf(request)) return last.ready;
    this.#drop(owner);
    const [oldest] = this.#byOwner.keys();
    if (oldest !== undefined && this.#byOwner.size >= this.#most) this.#drop(oldest);
    const run: PreparedRun = new PreparedRun(request, this.#begin, () => {
      if (this.#byOwner.get(owner) === run) this.#byOwner.delete(owner);
    });
    this.#byOwner.set(owner, run);
    return run.ready;
  }

  /** Lets a run that was prepared for exactly this request go on, whoever prepared it. */
  take(request: RunRequest, output: RunOutput): Execution | undefined {
    const alike = [...this.#byOwner].filter(([, { query }]) => query === request.query);
    const key = alike.length > 0 && keyOf(request);
    const same = alike.filter(([, run]) => run.key === key);
    const [owner, run] = same.find(([, { isParked }]) => isParked) ?? [];
    if (owner === undefined || !run) {
      // They would only slow the real run down.
      for (const [late] of same) this.#drop(late);
      return undefined;
    }
    this.#byOwner.delete(owner);
    return run.release(output);
  }

  #drop(owner: string): void {
    this.#byOwner.get(owner)?.giveUp();
    this.#byOwner.delete(owner);
  }
}
