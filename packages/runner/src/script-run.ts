import { deferred } from '@streamfiddle/core/async';
import type { Usage } from '@streamfiddle/core/validation';
import type { Limits } from '@streamfiddle/core/limits';
import type { RunRequest } from '@streamfiddle/core/runs';
import type { Cell, Column } from '@streamfiddle/core/tables';
import type { RunInput, Step } from '@streamfiddle/core/trace';
import type { FlinkJob, GatewaySession } from '@streamfiddle/flink-pool';
import { setTimeout as sleep } from 'node:timers/promises';
import { tooManyWindows } from './budgets';
import { RunFailure } from './endings';
import type { Hold, LiveTable } from './executor';
import { RecordingRoom } from './feeding/recording-room';
import { sendInput } from './feeding/sender';
import { Focus } from './focus';
import { headStartOf } from './jobs/head-start';
import { RunJob, type JobContext } from './jobs/run-job';
import { SilenceReport } from './jobs/silence-report';
import type { Admit } from './planning-gate';
import { Results, type Caps } from './results';
import { clockOf } from './run-clock';
import type { RunScope } from './run-scope';
import { tableReads, type KnownStatement } from './script/known-statement';
import { groupStatements, type StatementGroup } from './script/merged-inserts';
import { ROWTIME } from './script/rowtime';
import type { Script } from './script/script';
import { keyConditionNotice, storeNotice } from './script/store-notices';
import { StatementPlanner, type Planned } from './statement-planner';
import { AwaitedWrites } from './tables/awaited-writes';
import { Catalog } from './tables/catalog';
import type { KafkaCluster } from './tables/kafka-settings';
import { noticeLoneUpdates } from './tables/lone-updates';
import { Neighbourhood } from './tables/neighbourhood';
import { awaitRowsSoFar, outlasts } from './tables/rows-so-far';
import { RunTables } from './tables/run-tables';

/** How long earlier bounded jobs get to deliver their rows once a later statement has failed. */
const FAILURE_GRACE_MS = 5000;

const SETTING_COLUMNS: Column[] = [
  { name: 'key', type: 'STRING' },
  { name: 'value', type: 'STRING' },
];

export interface ScriptRunOptions {
  request: RunRequest;
  script: Script;
  session: GatewaySession;
  scope: RunScope;
  limits: Limits;
  caps: Caps;
  admit: Admit;
  live?: LiveTable;
  hold?: Hold | undefined;
  hasCluster: boolean;
  kafka: KafkaCluster[];
  /** What the whole script asks of its tables. Asked only if some need generated rows. */
  usage: () => Promise<Usage>;
}

function isFedInSteps(job: RunJob): boolean {
  return job.inputs.length > 0 && job.canRest;
}

/** One attempt at a fiddle on one session: its statements in order, and the jobs that they start. */
export class ScriptRun {
  readonly #options: ScriptRunOptions;
  readonly #script: Script;
  readonly #tables: RunTables;
  readonly #catalog: Catalog;
  readonly #awaited: AwaitedWrites;
  readonly #neighbours: Neighbourhood<RunRequest>;
  readonly #planner: StatementPlanner;
  readonly #context: JobContext;
  readonly #jobs = new Map<RunJob, Promise<void>>();
  readonly #started = deferred<undefined>();
  #usage: Promise<Usage> | undefined;

  constructor(options: ScriptRunOptions) {
    const { request, script, scope, limits, caps, live } = options;
    this.#options = options;
    this.#script = script;
    const { statements } = script;
    this.#neighbours = new Neighbourhood(request, statements, scope);
    this.#awaited = new AwaitedWrites({
      statements,
      written: (statement) => this.#neighbours.tablesWrittenBy(statement),
      scope,
      jobsPerRun: limits.jobsPerRun,
    });
    this.#tables = new RunTables(this.#neighbours.request, scope, live, options.kafka);
    const results = new Results(scope, caps);
    this.#catalog = new Catalog({ script, scope, tables: this.#tables, results });
    this.#planner = new StatementPlanner({
      ...options,
      clock: clockOf(options),
      tables: this.#tables,
      catalog: this.#catalog,
      awaited: this.#awaited,
      neighbours: this.#neighbours,
    });
    this.#context = {
      scope,
      limits,
      results,
      mayRunOutside:
        options.hasCluster &&
        !request.keepOpen &&
        !live &&
        !script.declaresFunctions &&
        clockOf(options) === 'real',
      clock: clockOf(options),
      storage: { rows: limits.changelogRows, bytes: limits.changelogBytes },
      settings: this.#script.settings,
      watermarks: request.watermarks,
      version: request.flink,
      showsWrites: request.part === undefined,
      room: new RecordingRoom(limits),
      silence: new SilenceReport(scope, () => this.#catalog.declared),
    };
  }

  /** Resolves when every job has ended well, telling whether the result would repeat. */
  async run(): Promise<boolean> {
    const { request, scope } = this.#options;
    const { statements } = this.#script;
    for (const name of statements.flatMap((it) => this.#neighbours.tablesWrittenBy(it))) {
      this.#tables.expectWrite(name);
    }
    this.#neighbours.noticeLoops(scope);
    this.#noticeScript();
    const focus = new Focus(request, statements, (it) => this.#neighbours.tablesWrittenBy(it));
    try {
      for (const group of groupStatements(statements)) {
        await this.#runGroup(group, focus);
        for (const statement of group.members) this.#awaited.started(statement);
      }
    } catch (error) {
      await this.#fail(error);
    }
    const declared = await this.#catalog.refresh();
    // A table may be declared below what ran.
    if (!request.selection && request.part === undefined) this.#tables.noticeStrayData(declared);
    this.#releaseStorage();
    this.#started.resolve(undefined);
    scope.spawn(this.#pumpLiveTable());
    await Promise.all(this.#jobs.values());
    const jobsRepeat = [...this.#jobs.keys()].every((job) => job.repeats && !job.endless);
    return !request.keepOpen && jobsRepeat;
  }

  async send(input: RunInput): Promise<Step> {
    await this.#started.promise;
    return sendInput(input, [...this.#jobs.keys()], this.#tables);
  }

  /** Resolves once all the input so far has had its full effect, and that is in the log. */
  async rest(): Promise<void> {
    await this.#started.promise;
    // In script order, so that what one job writes has reached the next before that is awaited.
    for (const [job, completed] of this.#jobs) {
      await (job.endless ? Promise.race([job.rest(), completed]) : completed);
    }
  }

  #noticeScript(): void {
    const { scope, live } = this.#options;
    const { statements, rowtimeTables } = this.#script;
    const jobs = statements.filter(({ kind }) => kind === 'query' || kind === 'write');
    if (
      live &&
      jobs.length > 0 &&
      !jobs.flatMap(tableReads).some(({ name }) => name === live.name)
    ) {
      scope.notice(
        `The stream flows into ${live.name}, which this rule does not read, so it sees none of the events.`,
      );
    }
    for (const table of rowtimeTables) {
      scope.notice(
        `${table} is given Confluent Cloud's ${ROWTIME} column and, unless it has one, its watermark.`,
        table,
      );
    }
  }

  async #runGroup({ members, merged }: StatementGroup, focus: Focus): Promise<void> {
    // Rows that Flink will not take together go one by one, which also finds the one at fault.
    const planned = merged && (await this.#planner.plan(merged, focus).catch(() => null));
    if (merged && planned) return this.#carryOut(merged, planned, focus);
    for (const statement of members) await this.#runStatement(statement, focus);
  }

  async #runStatement(statement: KnownStatement, focus: Focus): Promise<void> {
    const { parsed } = statement;
    const { settings } = this.#script;
    if (parsed.kind === 'SET' || parsed.kind === 'RESET' || parsed.kind === 'ADD_JAR') {
      const outcome = settings.apply(parsed);
      if (outcome.applied && outcome.notice)
        this.#planner.notice(statement, { message: outcome.notice, unlike: outcome.unlike });
      if (parsed.kind === 'SET' && parsed.key === null)
        this.#show(statement, SETTING_COLUMNS, settings.entries);
      if (outcome.applied) return;
    }
    if (parsed.failure) throw await this.#planner.explain(statement, parsed.failure, 'planning');
    await this.#catalog.around(statement, async () => {
      await this.#carryOut(statement, await this.#planner.plan(statement, focus), focus);
    });
    this.#planner.notice(statement, storeNotice(statement, this.#script.statements));
  }

  async #carryOut(statement: KnownStatement, planned: Planned, focus: Focus): Promise<void> {
    const { outcome } = planned;
    if (outcome.job) await this.#startJob(statement, outcome.job, planned, focus);
    else if (outcome.columns.length > 0) this.#show(statement, outcome.columns, outcome.rows);
  }

  #show({ span }: KnownStatement, columns: Column[], rows: Cell[][]): void {
    const { results } = this.#context;
    const result = results.open({ sink: null, columns, key: [], statement: span });
    results.add(
      result,
      rows.map((values) => ({ kind: '+I', values })),
    );
  }

  async #startJob(
    statement: KnownStatement,
    flink: FlinkJob,
    { tables, settings }: Planned,
    focus: Focus,
  ): Promise<void> {
    const { scope, request } = this.#options;
    const overrun = tooManyWindows(flink.description, this.#options.limits);
    if (overrun) throw this.#script.failureAt(statement.span, overrun);
    const hasOwnDoings =
      this.#script.declaresFunctions ||
      this.#options.hasCluster ||
      this.#tables.wouldGenerate(tables);
    const headStart = headStartOf(flink.description, tables, hasOwnDoings);
    if (headStart === 'none') this.#options.hold?.giveUp();
    if (headStart !== 'started') await this.#awaitRelease(() => this.#catalog.refresh());
    await this.#makeRoomFor(statement);
    await this.#tables.prepare(tables, () =>
      Promise.all([this.#catalog.refresh(), (this.#usage ??= this.#options.usage())]),
    );
    for (const { table } of tables.writings.values()) {
      this.#planner.notice(statement, keyConditionNotice(statement, table));
    }
    noticeLoneUpdates(tables.readings.values(), scope, request.data);
    const atRest = (job: RunJob): boolean => job.hasEnded || (job.endless && isFedInSteps(job));
    await awaitRowsSoFar(tables.readings.values(), scope, [...this.#jobs.keys()].every(atRest));
    const index = this.#jobs.size;
    const job = new RunJob(
      {
        index,
        flink,
        tables,
        statement,
        focusOf: (results) => focus.claim(statement, results),
        traceWanted: focus.traces,
        feedsTrace: focus.isFedBy(statement),
      },
      this.#context,
    );
    if (job.isStepped) focus.noticeSettings(job.flink.description, scope);
    await job.start();
    await this.#awaitRelease(() => flink.settle());
    const declared = this.#catalog.refresh();
    const completed = Promise.all([job.complete(), declared]).then(async ([{ failure }]) => {
      if (failure) await this.#fail(await this.#planner.explain(statement, failure, 'running'));
    });
    this.#jobs.set(job, completed);
    scope.spawn(completed);
    if (request.explain) await this.#planner.logExplanation(statement, index, settings);
    if (statement.parsed.kind === 'QUERY') return;
    const seconds = Math.min(this.#options.limits.runSeconds, request.limits?.seconds ?? Infinity);
    if (!job.endless && !tables.generators.some((use) => outlasts(use, seconds))) return completed;
    if (this.#script.settings.waitsForWrites) {
      if (!request.keepOpen) return completed;
      scope.notice(
        "'table.dml-sync' is ignored: with its input kept open, an INSERT does not end.",
      );
    }
    // What an open INSERT makes of its table data is then there for the next statement.
    await job.feeder.caughtUp();
    if (isFedInSteps(job)) await job.flink.settle();
  }

  async #awaitRelease(beforeParking: () => Promise<unknown>): Promise<void> {
    const { hold, scope } = this.#options;
    if (!hold || hold.isReleased) return;
    await scope.until(beforeParking());
    hold.park();
    await scope.until(hold.released);
  }

  async #makeRoomFor({ span }: KnownStatement): Promise<void> {
    const most = this.#options.limits.jobsPerRun;
    const running = [...this.#jobs].filter(([job]) => !job.hasEnded);
    if (running.length < most) return;
    const ending = running.filter(([job]) => !job.endless).map(([, completed]) => completed);
    if (ending.length > 0) return Promise.race(ending);
    const message = `A run can keep ${most} jobs going at once, and this statement would start another.`;
    throw this.#script.failureAt(span, {
      code: 'NOT_ALLOWED',
      message,
      hint: 'A statement set runs several INSERTs as one job.',
    });
  }

  #releaseStorage(): void {
    for (const log of this.#tables.everyLog) log.stopKeepingRows();
    this.#neighbours.stores.stopKeepingRows();
    Object.assign(this.#context.storage, { rows: Infinity, bytes: Infinity });
  }

  async #pumpLiveTable(): Promise<void> {
    const { live, scope } = this.#options;
    const log = live && this.#tables.logs.get(live.name);
    if (!live || !log) return;
    for await (const rows of live.open(log.table, scope.signal)) {
      log.append(rows);
      for (const job of this.#jobs.keys()) await job.feeder.caughtUp();
    }
    log.close('live');
  }

  async #fail(error: unknown): Promise<never> {
    if (error instanceof RunFailure) {
      const { scope } = this.#options;
      const ending = [...this.#jobs].filter(([job]) => !job.endless && !job.hasEnded);
      const grace = sleep(FAILURE_GRACE_MS, undefined, { signal: scope.signal });
      await Promise.race([Promise.all(ending.map(([, completed]) => completed)), grace]);
    }
    throw error;
  }
}
