import type { ResultState, RunRequest, RunState } from '@streamfiddle/core/runs';
import { writtenBy, type Validation } from '@streamfiddle/core/validation';
import type { Executor } from '@streamfiddle/runner';
import { Malformed, type Expectation, type TestCase } from '@streamfiddle/test-files/format';
import { isResultName, RESULT, resultNamed, resultNames } from '@streamfiddle/test-files/rows';
import { listed, type TestFiddle } from '@streamfiddle/test-files/script';
import { play } from './play';

/** Which run shows something, among those of one test. */
export type Focus = Pick<RunRequest, 'part' | 'trace'>;

export interface Shown {
  focus: Focus;
  run: RunState;
  /** Missing if the run failed before it. */
  result: ResultState | undefined;
}

function partsOf({ statements }: Validation): string[] {
  const names = statements.flatMap((statement) => statement.names);
  const parts = names.filter(
    ({ kind, role }) => role === 'creates' && (kind === 'cte' || kind === 'view'),
  );
  return [...new Set(parts.map(({ name }) => name))];
}

export function requestOf(
  { strict, seconds }: TestCase,
  { fiddle }: TestFiddle,
  focus: Focus,
): RunRequest {
  return { ...fiddle, strict, limits: { seconds }, ...focus };
}

/** The runs of one test: the script's own, and one for each view or CTE that it expects rows of. */
export class TrialRuns {
  readonly #test: TestCase;
  readonly #prepared: TestFiddle;
  readonly #executor: Executor;
  readonly #runs = new Map<string, Promise<RunState>>();

  constructor(test: TestCase, prepared: TestFiddle, executor: Executor) {
    this.#test = test;
    this.#prepared = prepared;
    this.#executor = executor;
  }

  /** Only a traced run has one order of changes, and says which event made each. */
  async script(part?: string): Promise<Omit<Shown, 'result'>> {
    const trace = this.#test.expect.some(({ form }) => form === 'changelog');
    const focus = { ...(part !== undefined && { part }), trace };
    return { focus, run: await this.#run(focus) };
  }

  /** Throws Malformed if the name stands for nothing. */
  async show({ name, place }: Expectation): Promise<Shown> {
    const { validation } = this.#prepared;
    const sinks = validation.statements.flatMap(writtenBy).map((each) => each.name);
    const parts = partsOf(validation);
    if (!sinks.includes(name) && parts.includes(name)) {
      const { focus, run } = await this.script(name);
      return { focus, run, result: run.error ? undefined : run.results.at(-1) };
    }
    const { focus, run } = await this.script();
    const result = resultNamed(run, name);
    if (result || run.error || (run.status === 'stopped' && run.stopReason !== 'user'))
      return { focus, run, result };
    const isDeclared = validation.tables.some((table) => table.name === name);
    const problem = isDeclared
      ? `No INSERT of the job writes ${name}.`
      : isResultName(name)
        ? `The SQL has no such query for "${name}" to stand for. "${RESULT}" is the last SELECT.`
        : `The SQL has no sink, view or CTE named ${name}.`;
    const message = `${problem} A test can expect: ${listed([...resultNames(run).keys(), ...parts])}.`;
    throw new Malformed({ place, message });
  }

  /** The same result in a run that has its steps, where it can have any. */
  async traced(shown: Shown): Promise<Shown> {
    const index = shown.result ? shown.run.results.indexOf(shown.result) : -1;
    const streams = shown.run.jobs.some(
      ({ results, mode }) => results.includes(index) && mode === 'streaming',
    );
    if (!streams || shown.run.trace?.result === index) return shown;
    const focus = { ...shown.focus, trace: index };
    const run = await this.#run(focus);
    return { focus, run, result: run.results[index] };
  }

  #run(focus: Focus): Promise<RunState> {
    const key = JSON.stringify(focus);
    const run =
      this.#runs.get(key) ??
      play(this.#executor, requestOf(this.#test, this.#prepared, focus), this.#test.send);
    this.#runs.set(key, run);
    return run;
  }
}
