import type { Span } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { OperatorProgress } from '@streamfiddle/core/trace';
import type { FlinkJob, JobOutcome } from '@streamfiddle/flink-pool';
import { operatorsLeadingTo } from '@streamfiddle/insight/plan';
import { setTimeout as sleep } from 'node:timers/promises';
import { Feeder } from '../feeding/feeder';
import { JobInput } from '../feeding/job-input';
import { Tracer } from '../feeding/tracer';
import { WatermarkSearch } from '../feeding/watermark-search';
import type { Caps, Results } from '../results';
import type { RunScope } from '../run-scope';
import type { ScriptSettings } from '../script/settings';
import { generatorEnds, generatorRepeats } from '../tables/built-in';
import type { StatementTables } from '../tables/statement-tables';
import { JobOutput } from './job-output';
import { batchPathsRace, operatorsOf, pathsRace, tablesWrittenInto } from './operators';
import { ProgressReport } from './progress-report';
import type { SilenceReport } from './silence-report';

const FIRST_REPORT_MS = 300;
/** Reports grow rarer as a job ages, so that they never outweigh its rows in the log. */
const SLOWEST_REPORT_MS = 2000;
const REPORT_SLOWDOWN = 1.05;

/** What the jobs of one run share. */
export interface JobContext {
  scope: RunScope;
  limits: Limits;
  results: Results;
  storage: Caps;
  settings: ScriptSettings;
  silence: SilenceReport;
  /** The operator has a Flink cluster, and the run takes no events while it goes. */
  mayRunOutside: boolean;
}

export interface JobPlan {
  index: number;
  flink: FlinkJob;
  statement: Span;
  tables: StatementTables;
  /** Picks, from the job's results, the one that the run is about, if it is among them. */
  focusOf: (results: number[]) => number | undefined;
  traceWanted: boolean;
}

/** One Flink job of a run: what it is fed, where its rows go, and what is told about it. */
export class RunJob {
  readonly flink: FlinkJob;
  readonly inputs: JobInput[];
  readonly feeder: Feeder;
  readonly tracer: Tracer | null = null;
  readonly isFocus: boolean;
  /** It will not end by itself. */
  readonly endless: boolean;
  /** It may be brought to rest, which batch, mini-batch and an outside cluster rule out. */
  readonly takesBarriers: boolean;
  hasEnded = false;

  readonly #context: JobContext;
  readonly #plan: JobPlan;
  readonly #output: JobOutput;
  readonly #report: ProgressReport;
  readonly #outside: boolean;

  constructor(plan: JobPlan, context: JobContext) {
    const { flink, tables, statement, index: job } = plan;
    const { scope, results, storage, settings, limits, silence } = context;
    this.flink = flink;
    this.#plan = plan;
    this.#context = context;
    // Inputs first: a job that reads the table it writes must not follow its own rows.
    const inputs = (this.inputs = inputsOf(plan, settings.timeZone));
    this.#output = new JobOutput(flink.description, {
      scope,
      results,
      storage,
      statement,
      writings: tables.writings,
    });
    const scanned = inputs.filter((input) => input.feeds.length > 0);
    this.endless =
      scanned.some(({ follows }) => follows) || !this.#scannedGenerators().every(generatorEnds);

    const operators = operatorsOf(flink.description);
    scope.emit({
      type: 'job',
      job,
      results: this.#output.results,
      mode: tables.mode,
      statement,
      operators,
    });
    const result = plan.focusOf(this.#output.results);
    this.isFocus = result !== undefined;
    const ends = result === undefined ? [] : this.#output.endsOf(result);
    if (result !== undefined && this.#mayTrace(scanned)) {
      this.tracer = this.#newTracer(result);
      const open = scanned.some(({ log }) => log.isSuppliedBy('sender'));
      scope.emit({
        type: 'trace',
        result,
        job,
        ends,
        inputs: scanned.map((input) => input.describe()),
        open,
      });
    }
    const subject = {
      index: job,
      ends,
      writes: flink.description.captures,
      steps: this.tracer?.steps ?? [],
      search: new WatermarkSearch(flink, inputs),
    };
    this.#report = new ProgressReport({ scope, job, operators, inputs, silence, subject });
    const streams = tables.mode === 'streaming';
    const needsOrder = streams && flink.description.feeds.length > 1;
    this.#outside = context.mayRunOutside && !this.tracer && !needsOrder && !tables.reachesKafka;
    if (this.#outside)
      scope.notice("This ran on the operator's Flink cluster, which reports no operator counts.");
    this.takesBarriers =
      streams && !this.#outside && (!settings.usesMiniBatch || this.tracer !== null);
    this.feeder = new Feeder({
      job: flink,
      scope,
      inputs,
      tracer: this.tracer,
      batch: !streams,
      barriers: this.takesBarriers ? limits.tracedEvents : 0,
      mostWaiting: limits.changelogRows,
      onCaughtUp: (quiet) => {
        if (quiet) this.#endOwnWrites();
        this.#reportIfWaiting(quiet);
      },
    });
  }

  /** Whether another run would surely give the same rows in the same order. Ask once it has ended. */
  get repeats(): boolean {
    const { description } = this.flink;
    // The branches of a VALUES list meet only after their rows have been captured.
    const captured = new Set(description.captures.map(({ operator }) => operator));
    const operators = description.operators.filter(
      ({ inputs }) => !inputs.some((id) => captured.has(id)),
    );
    const job = { ...description, operators };
    const batch = this.#plan.tables.mode === 'batch';
    return (
      !this.#plan.tables.reachesKafka &&
      this.inputs.every(({ idleTimeoutMs }) => idleTimeoutMs === null) &&
      this.#plan.tables.generators.every(generatorRepeats) &&
      !this.#output.races &&
      !(batch ? batchPathsRace(job) : pathsRace(job, this.feeder.keptOrder))
    );
  }

  async start(): Promise<void> {
    await this.feeder.fillLookups();
    this.#context.scope.signal.throwIfAborted();
    await this.flink.start(
      (capture, rows) => this.#output.receive(capture, rows),
      this.#context.limits.changelogBytes,
      this.#outside,
    );
  }

  /** Feeds the started job to its end. */
  async complete(): Promise<JobOutcome> {
    const { scope } = this.#context;
    if (!this.#outside) scope.spawn(this.#keepReporting());
    const fed = this.feeder.run();
    const ended = scope.until(this.flink.ended).finally(() => this.feeder.stop());
    const [outcome] = await Promise.all([ended, fed]);
    this.hasEnded = true;
    if (outcome.failure || outcome.filledHeap) return outcome;
    this.#output.finish();
    if (!this.#outside) this.#report.update(outcome.operators, 'ended');
    return outcome;
  }

  /** For an untraced job: tells what the next event does to its last result. */
  async watchOneEvent(): Promise<Tracer> {
    const tracer = this.#newTracer(this.#output.results.at(-1));
    await this.feeder.caughtUp();
    tracer.skipTo(await this.flink.settle());
    return tracer;
  }

  #newTracer(result: number | undefined): Tracer {
    const { scope, results } = this.#context;
    const ends = result === undefined ? [] : this.#output.endsOf(result);
    return new Tracer({
      scope,
      inputs: this.inputs,
      operators: operatorsLeadingTo(operatorsOf(this.flink.description), ends),
      countRows: () => (result === undefined ? 0 : results.lengthOf(result)),
    });
  }

  /** A generator that is only looked up does not keep the job alive. */
  #scannedGenerators(): StatementTables['generators'] {
    const sources = operatorsOf(this.flink.description).filter(({ inputs }) => inputs.length === 0);
    return this.#plan.tables.generators.filter(({ table }) =>
      sources.some((it) => it.table === table.name),
    );
  }

  #mayTrace(scanned: JobInput[]): boolean {
    const { scope, settings } = this.#context;
    if (!this.#plan.traceWanted || this.#plan.tables.mode === 'batch' || scanned.length === 0)
      return false;
    const open = scanned.some(({ log }) => log.isSuppliedBy('sender'));
    if (settings.usesMiniBatch) {
      scope.notice(
        open
          ? 'Each step flushes the mini-batch, so this changelog shows updates that mini-batch would merge.'
          : 'This run is not traced: each step would flush the mini-batch and so change the changelog.',
      );
      return open;
    }
    const [generator] = this.#scannedGenerators();
    if (!generator) return true;
    const { name } = generator.table;
    const consequence = open
      ? 'a step may count rows that it did not cause'
      : 'this run is not traced';
    scope.notice(
      `${name} makes its rows at its own pace, so ${consequence}. Freeze them into table data to step through them.`,
      name,
    );
    return open;
  }

  /** Where one INSERT of a set follows what another writes, that table must end before the job. */
  #endOwnWrites(): void {
    const hasEnded = (table: string | null): boolean =>
      this.inputs.some(({ name, ended }) => name === table && ended);
    for (const { name, ended } of this.inputs) {
      if (ended || !this.#plan.tables.writings.has(name)) continue;
      if (tablesWrittenInto(name, this.flink.description).every(hasEnded)) this.#output.close(name);
    }
  }

  #reportIfWaiting(quiet: OperatorProgress[] | null): void {
    const waitsForSender = this.inputs.some(
      ({ log, ended }) => !ended && log.isSuppliedBy('sender'),
    );
    const flows = this.inputs.some(({ log }) => log.isSuppliedBy('generator'));
    if (quiet && waitsForSender && !flows) this.#report.update(quiet, 'fed');
  }

  #stepsIfCaughtUp(): number | null {
    return this.feeder.isCaughtUp ? (this.tracer?.steps.length ?? 0) : null;
  }

  async #keepReporting(): Promise<void> {
    const { signal } = this.#context.scope;
    for (
      let waitMs = FIRST_REPORT_MS;
      ;
      waitMs = Math.min(SLOWEST_REPORT_MS, waitMs * REPORT_SLOWDOWN)
    ) {
      await sleep(waitMs, undefined, { signal });
      if (this.hasEnded) return;
      const stepsBefore = this.#stepsIfCaughtUp();
      const counters = await this.flink.progress();
      const still = stepsBefore !== null && stepsBefore === this.#stepsIfCaughtUp();
      this.#report.update(counters, still ? 'fed' : 'feeding');
    }
  }
}

function inputsOf({ flink, tables }: JobPlan, timeZone: string): JobInput[] {
  const { feeds, lookups } = flink.description;
  return [...tables.readings]
    .map(([name, reading]) => {
      const scans = feeds.filter(({ table }) => table === name);
      const indexes = lookups.filter(({ table }) => table === name).map(({ id }) => id);
      const loops = tablesWrittenInto(name, flink.description).includes(name);
      return new JobInput(reading, scans, indexes, timeZone, loops);
    })
    .filter((input) => input.feeds.length + input.lookups.length > 0);
}
