import type { ResultState, RunState } from '@streamfiddle/core/runs';
import type { Validation } from '@streamfiddle/core/validation';
import { importFile } from '@streamfiddle/table-data/imports';
import {
  Malformed,
  mistakeText,
  placeText,
  type Expectation,
  type Place,
} from '@streamfiddle/test-files/format';
import { compareRows, readExpectedRows, rowsAsExpected } from '@streamfiddle/test-files/rows';
import type { ExpectedRows, RowComparison } from '@streamfiddle/test-files/rows';
import {
  environmentMask,
  fiddleOfTest,
  listed,
  type TestFiddle,
  type TestHost,
} from '@streamfiddle/test-files/script';
import { printable } from '../running/text-grid';
import { messageOf } from '../terminal/problem';
import type { TestEngine } from './engines';
import type { Finding, Outcome } from './outcome';
import { reportRows, type Mask } from './row-report';
import { endFinding, errorFinding, failsWith, remarksOf } from './run-report';
import type { Trial } from './suite';
import { traceEvidence } from './trace-evidence';
import { TrialRuns, type Shown } from './trial-runs';

export interface JudgeOptions {
  mostDataBytes: number;
  /** An expectation may be left blank, since it will be filled in. */
  updates: boolean;
}

function zoneOf({ statements }: Validation): string {
  const set = statements.findLast(({ setting }) =>
    /^(table|sql)\.local-time-zone$/.test(setting?.key ?? ''),
  );
  return set?.setting?.value ?? 'UTC';
}

export function hostOf(
  { suite }: Trial,
  validate: TestHost['validate'],
  mostDataBytes: number,
): TestHost {
  return {
    bytesOf: (source) => suite.bytesOf(source),
    textOf: (source) => suite.textOf(source),
    validate,
    importFile: (bytes, options) =>
      Promise.resolve().then(() => importFile(bytes, mostDataBytes, options)),
  };
}

/** Holds one test's runs against what it expects. */
class Judge {
  readonly notes: string[];
  readonly #trial: Trial;
  readonly #prepared: TestFiddle;
  readonly #runs: TrialRuns;
  readonly #host: TestHost;
  readonly #mask: Mask;

  constructor(trial: Trial, prepared: TestFiddle, runs: TrialRuns, host: TestHost, mask: Mask) {
    this.notes = [...prepared.notes];
    this.#trial = trial;
    this.#prepared = prepared;
    this.#runs = runs;
    this.#host = host;
    this.#mask = mask;
  }

  async findings(): Promise<Finding[]> {
    const { error, expect, place } = this.#trial.test;
    const found: (Finding | null)[] = [];
    if (error !== null) {
      const { run, focus } = await this.#runs.script();
      const finding = this.#onError(run, error, place, 'The script');
      if (finding) return [{ ...finding, focus }];
    }
    for (const expectation of expect) found.push(await this.#on(expectation));
    // One error of the script's fails every expectation alike.
    return [...new Map(found.flatMap((each) => (each ? [[each.headline, each]] : []))).values()];
  }

  #onError(run: RunState, expected: string, place: Place, subject: string): Finding | null {
    if (failsWith(run.error, expected)) return null;
    const headline = `${placeText(place)}: ${subject} should fail with "${expected.trim()}"`;
    if (!run.error) return { headline: `${headline}, and does not fail.`, details: remarksOf(run) };
    const other = errorFinding(this.#trial, run.error);
    return {
      headline: `${headline}, and fails otherwise.`,
      details: [other.headline, ...other.details],
    };
  }

  async #on(expectation: Expectation): Promise<Finding | null> {
    const { name, place, form, source } = expectation;
    let shown = await this.#runs.show(expectation);
    if (form === 'error') {
      const finding = this.#onError(
        shown.run,
        source ? this.#host.textOf(source) : '',
        place,
        name,
      );
      return finding && { ...finding, focus: shown.focus };
    }
    if (form === 'changelog') shown = await this.#runs.traced(shown);
    const { run, result, focus } = shown;
    const { error } = this.#trial.test;
    const ending = endFinding(this.#trial, run);
    if (ending && !(result && error !== null && failsWith(run.error, error)))
      return { ...ending, focus };
    if (!result)
      return {
        headline: `${placeText(place)}: The run gave no result for ${name}.`,
        details: remarksOf(run),
        focus,
      };
    return this.#onRows(expectation, { ...shown, result });
  }

  async #onRows(
    expectation: Expectation,
    shown: Shown & { result: ResultState },
  ): Promise<Finding | null> {
    const { name, place, source } = expectation;
    const { result, focus } = shown;
    const isChangelog = expectation.form === 'changelog';
    const at = `${placeText(place)}: ${name}`;
    const update = (positions?: number[]): Finding['update'] => ({
      expectation,
      csv: rowsAsExpected(result, isChangelog, positions),
    });
    if (!source)
      return { headline: `${at} has no rows written yet.`, details: [], focus, update: update() };

    const written = { source, bytes: this.#host.bytesOf(source) };
    const shape = { columns: result.columns, isChangelog };
    const expected = await readExpectedRows(
      written,
      shape,
      this.#trial.test.reading,
      this.#host.importFile,
    );
    this.notes.push(
      ...expected.notes.map(
        (note) => `${'file' in source ? source.file : placeText(place)}: ${note}`,
      ),
    );
    if (expected.unknown.length > 0) {
      const known = listed(result.columns.map((column) => column.name));
      const headline = `${at} has no column ${listed(expected.unknown)}. Its columns are: ${known}.`;
      return { headline, details: [], focus, update: update() };
    }
    const comparison = this.#compare(expected, shown, isChangelog);
    if (comparison.agrees) return null;
    const { summary, lines } = reportRows(comparison, isChangelog, this.#mask);
    const traced = await this.#runs.traced(shown);
    const evidence = [
      ...(traced.result
        ? traceEvidence(
            this.#trial,
            traced.run,
            this.#compare(expected, { ...traced, result: traced.result }, isChangelog),
            isChangelog,
          )
        : []),
      ...this.#prepared.leftEmpty.map(
        (table) => `Note: ${table} is empty, because this test gives it no rows.`,
      ),
      ...remarksOf(traced.run, comparison.unexpected.length > comparison.missing.length),
    ];
    return {
      headline: `${at} ${summary}.`,
      details: ['', ...lines, ...(evidence.length > 0 ? ['', ...evidence] : [])],
      focus: traced.focus,
      update: update(expected.positions),
    };
  }

  #compare(
    expected: ExpectedRows,
    { run, result }: Shown & { result: ResultState },
    isChangelog: boolean,
  ): RowComparison {
    const steps = run.trace && run.results[run.trace.result] === result ? run.trace.steps : [];
    const stepEnds = steps.map(({ rowsAfter }) => rowsAfter);
    return compareRows(expected, result, {
      isChangelog,
      zone: zoneOf(this.#prepared.validation),
      stepEnds,
    });
  }
}

/** Runs one test, and tells what came of it. */
export async function judge(
  trial: Trial,
  engine: TestEngine,
  options: JudgeOptions,
): Promise<Outcome> {
  const startedAt = performance.now();
  const { test, flink, script } = trial;
  const mask = environmentMask([...script.fromEnvironment.values()], script.written);
  const safe = (text: string): string => printable(mask(text));
  const outcome = (
    status: Outcome['status'],
    findings: Finding[],
    notes: string[] = [],
  ): Outcome => ({
    trial,
    status,
    elapsedMs: performance.now() - startedAt,
    notes: notes.map(safe),
    findings: findings.map(({ headline, details, update, focus }) => {
      const isPrivate = update !== undefined && mask(update.csv) !== update.csv;
      const more =
        isPrivate && options.updates
          ? ['The rows hold a value from the environment, so they are not written to a file.']
          : [];
      return {
        headline: safe(headline),
        details: [...details, ...more].map(safe),
        focus,
        update: isPrivate ? undefined : update,
      };
    }),
  });
  try {
    const blank = options.updates ? undefined : test.expect.find(({ source }) => source === null);
    if (blank) {
      const message = `${blank.name} is left blank. Write its rows, or only a header for none, or have --update write them.`;
      throw new Malformed({ place: blank.place, message });
    }
    const host = hostOf(trial, (fiddle) => engine.validate(fiddle), options.mostDataBytes);
    const prepared = await fiddleOfTest(test, flink, script, host);
    const judging = new Judge(
      trial,
      prepared,
      new TrialRuns(test, prepared, engine.executor),
      host,
      mask,
    );
    const findings = await judging.findings();
    return outcome(findings.length > 0 ? 'failed' : 'passed', findings, judging.notes);
  } catch (error) {
    if (!(error instanceof Malformed)) {
      const headline = `${placeText(test.place)}: The test could not be run. ${messageOf(error)}`;
      return outcome('failed', [{ headline, details: [] }]);
    }
    return outcome(
      'malformed',
      error.mistakes.map((mistake) => ({ headline: mistakeText(mistake), details: [] })),
    );
  }
}
