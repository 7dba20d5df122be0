import type { Clock, Fiddle } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { OperatorProgress } from '@streamfiddle/core/trace';
import type { FlinkJob, JobOutcome } from '@streamfiddle/flink-pool';
import { operatorsLeadingTo } from '@streamfiddle/insight/plan';
import { EndWatch } from '../feeding/end-watch';
import { Feeder } from '../feeding/feeder';
import { JobClock } from '../feeding/job-clock';
import type { JobInput } from '../feeding/job-input';
import { Recorder } from '../feeding/recorder';
import type { RecordingRoom } from '../feeding/recording-room';
import { Tracer } from '../feeding/tracer';
import { WatermarkSearch } from '../feeding/watermark-search';
import { placeOperators } from '../placing/place-operators';
import type { Caps, Results } from '../results';
import type { RunScope } from '../run-scope';
import type { KnownStatement } from '../script/known-statement';
import type { ScriptSettings } from '../script/settings';
import { generatorEnds } from '../tables/built-in';
import type { StatementTables } from '../tables/statement-tables';
import { clockNotices } from './clock-notices';
import { inputsOf, scannedGenerators, tablesWrittenInto } from './job-inputs';
import { JobOutput } from './job-output';
import { knownFaultsOf } from './known-faults';
import { latenessNotices } from './lateness-report';
import { ProgressReport } from './progress-report';
import { planRepeats } from './repeatability';
import type { SilenceReport } from './silence-report';
import { decideToTrace } from './traceability';

/** What the jobs of one run share. */
export interface JobContext {
  scope: RunScope;
  limits: Limits;
  results: Results;
  storage: Caps;
  settings: ScriptSettings;
  watermarks: Fiddle['watermarks'];
  clock: Clock;
  version: Fiddle['flink'];
  silence: SilenceReport;
  room: RecordingRoom;
  /** What the query panel's INSERTs write is among the results. */
  showsWrites: boolean;
  /** The operator has a Flink cluster, and the run takes no events while it goes. */
  mayRunOutside: boolean;
}

export interface JobPlan {
  index: number;
  flink: FlinkJob;
  statement: KnownStatement;
  tables: StatementTables;
  /** Picks, from the job's results, the one that the run is about, if it is among them. */
  focusOf: (results: number[]) => number | undefined;
  traceWanted: boolean;
  /** What it writes can reach the traced result. */
  feedsTrace: boolean;
}

/** One Flink job of a run: what it is fed, where its rows go, and what is told about it. */
export class RunJob {
  readonly flink: FlinkJob;
  readonly inputs: JobInput[];
  readonly feeder: Feeder;
  /** Null for the wall clock, and for a batch job, whose time stands still. */
  readonly clock: JobClock | null;
  /** Set for the job whose result is traced. */
  readonly tracer: Tracer | null = null;
  /** It is traced, or feeds the job that is. */
  readonly isStepped: boolean;
  readonly isFocus: boolean;
  /** It will not end by itself. */
  readonly endless: boolean;
  /** It may be brought to rest, which batch and an outside cluster rule out. */
  readonly canRest: boolean;
  hasEnded = false;

  readonly #context: JobContext;
  readonly #plan: JobPlan;
  readonly #output: JobOutput;
  readonly #report: ProgressReport;
  readonly #outside: boolean;
  readonly #recorder: Recorder | null = null;

  constructor(plan: JobPlan, context: JobContext) {
    const { flink, tables, index: job } = plan;
    const statement = plan.statement.span;
    const { scope, results, storage, settings, limits, silence } = context;
    this.flink = flink;
    this.#plan = plan;
    this.#context = context;
    // Inputs first: a job that reads the table it writes must not follow its own rows.
    const inputs = (this.inputs = inputsOf(
      flink.description,
      tables,
      settings,
      context.watermarks,
    ));
    this.#output = new JobOutput(flink.description, {
      scope,
      results,
      storage,
      statement,
      writings: tables.writings,
      insertSizes: plan.statement.insertSizes,
      showsWrites: context.showsWrites && statement.panel === 'query',
      recordedAs: () => (this.#recorder?.isOn ? job : null),
    });
    const scanned = inputs.filter((input) => input.feeds.length > 0);
    const generators = scannedGenerators(flink.description, tables);
    this.endless = scanned.some(({ follows }) => follows) || !generators.every(generatorEnds);

    const placed = placeOperators(flink.description.operators, plan.statement);
    const { operators } = placed;
    scope.emit({
      type: 'job',
      job,
      results: this.#output.results,
      mode: tables.mode,
      statement,
      ...placed,
    });
    const result = plan.focusOf(this.#output.results);
    this.isFocus = result !== undefined;
    const ends = result === undefined ? [] : this.#output.endsOf(result);
    const streams = tables.mode === 'streaming';
    const open = scanned.some(({ log }) => log.isSuppliedBy('sender'));
    this.clock = streams ? this.#newClock() : null;
    const steppable = streams && scanned.length > 0;
    const traceable = result !== undefined && plan.traceWanted && steppable;
    const traced = traceable && decideToTrace(generators, open, scope);
    const upstream = !traced && plan.feedsTrace && steppable && generators.length === 0;
    this.isStepped = traced || upstream;
    if (this.isStepped && generators.length === 0)
      this.#recorder = new Recorder({ scope, job: flink, room: context.room, upstream });
    const described = scanned.map((input) => input.describe());
    if (traced) {
      this.tracer = this.#newTracer(result);
      scope.emit({
        type: 'trace',
        result,
        job,
        ends,
        inputs: described,
        open,
        ...(this.clock && { clock: this.clock.kind }),
      });
    }
    if (upstream) scope.emit({ type: 'upstream', job, inputs: described });
    const stepper = upstream ? this.#newTracer(undefined, job) : this.tracer;
    const subject = {
      index: job,
      ends,
      writes: flink.description.captures,
      steps: stepper?.steps ?? [],
      trails: () => stepper?.trails() ?? null,
      search: new WatermarkSearch(flink, inputs),
    };
    this.#report = new ProgressReport({ scope, job, operators, inputs, silence, subject });
    const needsOrder = streams && flink.description.feeds.length > 1;
    this.#outside = context.mayRunOutside && !this.isStepped && !needsOrder && !tables.reachesKafka;
    if (this.#outside)
      scope.notice("This ran on the operator's Flink cluster, which reports no operator counts.");
    this.canRest = streams && !this.#outside;
    if (streams) this.#noticeKnownFaults();
    scope.noticeAll(
      clockNotices({
        clock: context.clock,
        operators,
        hasBacklog: scanned.some(({ backlog }) => backlog.length > 1),
        hasEventTime: scanned.some(({ backlog, table }) => backlog.length > 1 && table.watermark),
        isDriven: this.clock?.isDriven ?? false,
        selfPaced: generators.map(({ table }) => table.name),
      }),
    );
    const countsRows = this.canRest && !settings.usesMiniBatch;
    this.feeder = new Feeder({
      job: flink,
      scope,
      inputs,
      tracer: stepper,
      endWatch: new EndWatch({ scope, job: flink.description, countsRows, open }),
      clock: this.clock,
      batch: !streams,
      turns: this.canRest ? limits.tracedEvents : 0,
      mostWaiting: limits.changelogRows,
      onCaughtUp: (quiet) => {
        if (quiet) this.#endOwnWrites();
        this.#reportIfWaiting(quiet);
      },
    });
  }

  /** Whether another run would surely give the same rows in the same order. Ask once it has ended. */
  get repeats(): boolean {
    const { flink, tables } = this.#plan;
    return !this.#output.races && planRepeats(flink.description, tables, this.feeder.keptOrder);
  }

  async start(): Promise<void> {
    await this.feeder.fillLookups();
    await this.clock?.start();
    this.#context.scope.signal.throwIfAborted();
    await this.flink.start(
      (capture, rows) => this.#output.receive(capture, rows),
      this.#context.limits.changelogBytes,
      this.#outside,
      this.#recorder?.mostBytes,
    );
  }

  /** Feeds the started job to its end. */
  async complete(): Promise<JobOutcome> {
    const { scope } = this.#context;
    const watched = {
      hasEnded: () => this.hasEnded,
      isCaughtUp: () => this.feeder.isCaughtUp,
      counters: () => this.flink.progress(),
    };
    if (!this.#outside) scope.spawn(this.#report.keepReporting(watched));
    const fed = this.feeder.run();
    const ended = scope.until(this.flink.ended).finally(() => this.feeder.stop());
    const outcome = await Promise.race([ended, fed.then(() => ended)]);
    // A job that is over budget may be stuck on the very row that is being fed.
    if (!outcome.failure?.budget) await fed;
    this.hasEnded = true;
    if (outcome.failure) return outcome;
    this.#output.finish();
    if (this.#outside) scope.noticeAll(latenessNotices(this.inputs, [], null));
    else this.#report.update(outcome.operators, 'ended');
    return outcome;
  }

  async rest(): Promise<void> {
    await this.feeder.caughtUp();
    await this.flink.settle();
    for (const result of this.#output.results) this.#context.results.flush(result);
  }

  /** For an untraced job: tells what the next event does to its last result. */
  async watchOneEvent(): Promise<Tracer> {
    const tracer = this.#newTracer(this.#output.results.at(-1));
    await this.feeder.caughtUp();
    tracer.skipTo(await this.flink.settle());
    return tracer;
  }

  #newClock(): JobClock | null {
    const { clock: kind } = this.#context;
    if (kind === 'real') return null;
    const written = [...this.#plan.tables.writings.values()].flatMap(({ log }) => log ?? []);
    const onMove = (now: number): void => {
      for (const log of written) log.writtenUntil = Math.max(log.writtenUntil ?? now, now);
    };
    return new JobClock({ kind, job: this.flink, inputs: this.inputs, onMove });
  }

  #noticeKnownFaults(): void {
    const { flink, tables } = this.#plan;
    const { scope, settings } = this.#context;
    const faults = knownFaultsOf({
      flink: this.#context.version,
      operators: flink.description.operators,
      tables: [...tables.readings.values(), ...tables.generators].map(({ table }) => table),
      timeZone: settings.timeZone,
    });
    scope.noticeAll(faults);
  }

  #newTracer(result: number | undefined, upstream?: number): Tracer {
    const { scope, results, room } = this.#context;
    const { operators } = this.flink.description;
    const ends = result === undefined ? [] : this.#output.endsOf(result);
    return new Tracer({
      scope,
      inputs: this.inputs,
      room,
      clock: this.clock,
      recorder: this.#recorder,
      upstream,
      operators: upstream === undefined ? operatorsLeadingTo(operators, ends) : operators,
      countRows: () => (result === undefined ? 0 : results.flush(result)),
    });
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
}
