import type { Fiddle, Flink } from '@streamfiddle/core/fiddles';
import type { Validation } from '@streamfiddle/core/validation';
import type { Executor } from '@streamfiddle/runner';
import type { Settings } from '../settings/settings';
import { startLocalEngine, whenReady, type LocalEngine } from '../stack/local-engine';
import { printProgress } from '../terminal/progress';
import type { Trial } from './suite';

const KEPT_VALIDATIONS = 200;

export interface TestEngine {
  executor: Executor;
  /** Each script is validated once, however many tests it has. */
  validate(fiddle: Fiddle): Promise<Validation>;
}

/** Equal for the trials that can share an engine. A jar that is rebuilt needs a new one. */
export function engineKey({ flink, suite }: Trial): string {
  return JSON.stringify([flink, suite.jars.map((jar) => suite.stamps.get(jar))]);
}

function forTests({ executor }: LocalEngine): TestEngine {
  const validations = new Map<string, Promise<Validation>>();
  return {
    executor,
    validate(fiddle) {
      const key = JSON.stringify([fiddle.schema, fiddle.query, fiddle.mode, fiddle.data]);
      const known = validations.get(key);
      if (known) return known;
      // Another test's runaway may cost the engine meanwhile.
      const validation = executor
        .validate(fiddle)
        .catch(() => whenReady(executor).then(() => executor.validate(fiddle)));
      if (validations.size >= KEPT_VALIDATIONS) validations.clear();
      validations.set(key, validation);
      validation.catch(() => validations.delete(key));
      return validation;
    },
  };
}

/** An engine for each version of Flink and set of jars, started when a test first needs it. */
export class Engines {
  readonly #settings: Settings;
  readonly #running = new Map<
    string,
    { local: Promise<LocalEngine>; ready: Promise<TestEngine> }
  >();

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  of(trial: Trial): Promise<TestEngine> {
    const key = engineKey(trial);
    const known = this.#running.get(key);
    if (known) return known.ready;
    const running = this.#start(trial.flink, trial.suite.jars);
    this.#running.set(key, running);
    // A download that failed is tried again at the next change.
    running.local.catch(() => this.#running.delete(key));
    return running.ready;
  }

  /** Ends all but those that these trials need. */
  async keepFor(trials: readonly Trial[]): Promise<void> {
    const needed = new Set(trials.map(engineKey));
    for (const [key, { local }] of [...this.#running]) {
      if (needed.has(key)) continue;
      this.#running.delete(key);
      await (await local.catch(() => null))?.close();
    }
  }

  #start(
    flink: Flink,
    jars: string[],
  ): { local: Promise<LocalEngine>; ready: Promise<TestEngine> } {
    printProgress(`Starting Flink ${flink}`);
    const local = startLocalEngine(this.#settings, { flink, jars });
    return { local, ready: local.then((engine) => engine.ready.then(() => forTests(engine))) };
  }
}
