import type { Flink } from '@streamfiddle/core/fiddles';
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import type { Settings } from '../settings/settings';
import { messageOf, Problem } from '../terminal/problem';
import { engineKey, Engines } from './engines';
import { findTestFiles } from './find-test-files';
import { judge } from './judge';
import { junitXml } from './junit';
import type { Outcome } from './outcome';
import { Suite, type Trial } from './suite';
import { createOutcomePrinter, printMistakes, printSummary } from './terminal-report';
import { applyUpdates } from './updates';

export interface TestOptions {
  name?: string;
  flink?: Flink;
  jar?: string[];
  watch?: boolean;
  update?: boolean;
  junit?: string;
  open?: boolean;
  url?: string;
}

export const [PASSED, FAILED, MALFORMED] = [0, 1, 2];

/** The tests under some paths, and what came of each when it last ran. */
export class TestSession {
  folders: string[] = [];
  outcomes: Outcome[] = [];

  readonly #paths: string[];
  readonly #options: TestOptions;
  readonly #settings: Settings;
  readonly #engines: Engines;
  readonly #flags: string[];
  #suites: Suite[] = [];
  #closed = false;

  constructor(paths: string[], options: TestOptions, settings: Settings) {
    this.#paths = paths;
    this.#options = options;
    this.#settings = settings;
    this.#engines = new Engines(settings);
    this.#flags = (options.jar ?? []).flatMap((jar) => ['--jar', jar]);
  }

  /** Every file that a verdict depends on. */
  get files(): string[] {
    return [...this.#paths, ...this.#suites.flatMap(({ stamps }) => [...stamps.keys()])];
  }

  get status(): number {
    const has = (status: Outcome['status']): boolean =>
      this.outcomes.some((each) => each.status === status);
    return has('malformed') || this.#malformed.length > 0
      ? MALFORMED
      : has('failed')
        ? FAILED
        : PASSED;
  }

  get #malformed(): Suite[] {
    return this.#suites.filter(({ mistakes }) => mistakes.length > 0);
  }

  /** Reads the files that are new or changed, and says whether there were any, or any has gone. */
  read(): boolean {
    const { files, folders } = findTestFiles(this.#paths);
    const before = new Map(this.#suites.map((suite) => [suite.file, suite]));
    const options = {
      environment: (name: string) =>
        Object.hasOwn(process.env, name) ? process.env[name] : undefined,
      jars: this.#settings.jars,
      flink: this.#options.flink,
      mostDataBytes: this.#settings.limits.tableDataBytes,
    };
    this.folders = folders;
    this.#suites = files.map((file) => {
      const known = before.get(file);
      return known?.isCurrent ? known : new Suite(file, options);
    });
    return (
      files.length !== before.size || this.#suites.some((suite) => suite !== before.get(suite.file))
    );
  }

  /** Runs the tests that have no verdict yet for their files as they are now, and reports. */
  async run(): Promise<void> {
    const startedAt = performance.now();
    const trials = this.#chosenTrials();
    const known = new Map(this.outcomes.map((outcome) => [outcome.trial.fingerprint, outcome]));
    const due = trials.filter(({ fingerprint }) => !known.has(fingerprint));
    this.#malformed.forEach(printMistakes);
    const print = createOutcomePrinter(this.#flags);
    const judged = await this.#judgeAll(
      due,
      trials,
      this.#options.update ? () => undefined : print,
    );
    if (this.#closed) return;
    if (this.#options.update) {
      applyUpdates(judged);
      judged.forEach(print);
    }
    for (const outcome of judged) known.set(outcome.trial.fingerprint, outcome);
    this.outcomes = trials.flatMap((trial) => {
      const outcome = known.get(trial.fingerprint);
      return outcome ? [{ ...outcome, trial }] : [];
    });
    printSummary(this.outcomes, this.#malformed.length, performance.now() - startedAt);
    this.#writeJunit();
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.#engines.keepFor([]);
  }

  /** A whole name picks that test alone. Any other text picks those whose names hold it. */
  #chosenTrials(): Trial[] {
    const { name = '' } = this.#options;
    const all = this.#suites.flatMap(({ trials }) => trials);
    const exact = all.filter(({ test }) => test.name === name);
    const chosen =
      exact.length > 0
        ? exact
        : all.filter(({ title }) => title.toLowerCase().includes(name.toLowerCase()));
    if (chosen.length > 0 || this.#malformed.length > 0) return chosen;
    throw new Problem(
      all.length > 0
        ? `No test has "${name}" in its name.`
        : `There is no test in ${this.#paths.map((path) => (path === '.' ? 'this folder' : path)).join(', ')}. Test files are named *.test.yaml.`,
    );
  }

  /** One engine after another, each with a test for every core. Outcomes are told in order. */
  async #judgeAll(
    due: Trial[],
    all: Trial[],
    tell: (outcome: Outcome) => void,
  ): Promise<Outcome[]> {
    const { limits } = this.#settings;
    const options = {
      mostDataBytes: limits.tableDataBytes,
      updates: this.#options.update ?? false,
    };
    const outcomes: Outcome[] = [];
    for (const key of new Set(due.map(engineKey))) {
      const group = due.filter((trial) => engineKey(trial) === key);
      // A file that is half typed must not cost the next run a new engine.
      await this.#engines.keepFor(
        this.#options.watch
          ? this.#malformed.length > 0
            ? [...all, ...this.outcomes.map(({ trial }) => trial)]
            : all
          : group,
      );
      const done = new Map<number, Outcome>();
      const waiting = group.entries();
      let told = 0;
      const report = (outcome: Outcome): void => (this.#closed ? undefined : tell(outcome));
      const takeTrials = async (): Promise<void> => {
        for (const [index, trial] of waiting) {
          if (this.#closed) return;
          done.set(index, await judge(trial, await this.#engines.of(trial), options));
          for (let next; (next = done.get(told)); told++) {
            outcomes.push(next);
            report(next);
          }
        }
      };
      const atOnce = Math.min(availableParallelism() + 1, limits.planningRunsPerWorker + 1);
      await Promise.all(Array.from({ length: atOnce }, takeTrials));
    }
    return outcomes;
  }

  #writeJunit(): void {
    const { junit } = this.#options;
    if (junit === undefined) return;
    try {
      mkdirSync(dirname(junit), { recursive: true });
      writeFileSync(junit, junitXml(this.#suites, this.outcomes, this.#flags));
    } catch (error) {
      throw new Problem(`Cannot write ${junit}: ${messageOf(error)}`);
    }
  }
}
