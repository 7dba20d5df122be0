import { deferred } from '@streamfiddle/core/async';
import type { Limits } from '@streamfiddle/core/limits';
import type { RunError, RunRequest } from '@streamfiddle/core/runs';
import type { Cell, Column } from '@streamfiddle/core/tables';
import type { RunInput, Step } from '@streamfiddle/core/trace';
import {
  FlinkError,
  type FlinkFailure,
  type FlinkJob,
  type GatewaySession,
  type Settings,
  type StatementOutcome,
} from '@streamfiddle/flink-pool';
import { isWord } from '@streamfiddle/sql';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunFailure } from './endings';
import type { LiveTable } from './executor';
import { sendInput } from './feeding/sender';
import { Focus } from './focus';
import { RunJob, type JobContext } from './jobs/run-job';
import { SilenceReport } from './jobs/silence-report';
import type { Admit } from './planning-gate';
import { textRepeats } from './repeatable';
import { Results, type Caps } from './results';
import type { RunScope } from './run-scope';
import { groupStatements, type StatementGroup } from './script/merged-inserts';
import { ROWTIME } from './script/rowtime';
import { Script, type JudgedStatement } from './script/script';
import { Catalog } from './tables/catalog';
import type { KafkaCluster } from './tables/kafka-settings';
import { RunTables } from './tables/run-tables';
import { StatementTables } from './tables/statement-tables';

/** How long earlier bounded jobs get to deliver their rows once a later statement has failed. */
const FAILURE_GRACE_MS = 5000;

const FILLED_HEAP: RunError = {
  code: 'RUNTIME_ERROR',
  message: "This query's state was filling the engine's memory, so it was stopped.",
  hint: 'State grows with each distinct key and each joined row. Bound it with a window, an interval join or a state TTL.',
};

const SETTING_COLUMNS: Column[] = [
  { name: 'key', type: 'STRING' },
  { name: 'value', type: 'STRING' },
];

export interface ScriptRunOptions {
  request: RunRequest;
  session: GatewaySession;
  scope: RunScope;
  limits: Limits;
  caps: Caps;
  admit: Admit;
  live?: LiveTable;
  hasCluster: boolean;
  kafka: KafkaCluster[];
}

interface Planned {
  outcome: StatementOutcome;
  tables: StatementTables;
  settings: Settings;
}

/** One attempt at a fiddle on one session: its statements in order, and the jobs that they start. */
export class ScriptRun {
  readonly #options: ScriptRunOptions;
  readonly #script: Script;
  readonly #tables: RunTables;
  readonly #catalog: Catalog;
  readonly #context: JobContext;
  readonly #jobs = new Map<RunJob, Promise<void>>();
  readonly #started = deferred<undefined>();

  constructor(options: ScriptRunOptions) {
    const { request, session, scope, limits, caps, live } = options;
    this.#options = options;
    this.#script = new Script(request, session, limits);
    this.#tables = new RunTables(request, scope, live, options.kafka);
    const results = new Results(scope, caps);
    this.#catalog = new Catalog({ session, scope, tables: this.#tables, results });
    this.#context = {
      scope,
      limits,
      results,
      mayRunOutside: options.hasCluster && !request.keepOpen && !live,
      storage: { rows: limits.changelogRows, bytes: limits.changelogBytes },
      settings: this.#script.settings,
      silence: new SilenceReport(scope, () => this.#catalog.declared),
    };
  }

  /** Resolves when every job has ended well, telling whether the result would repeat. */
  async run(): Promise<boolean> {
    const { request, scope } = this.#options;
    const statements = await this.#script.judge();
    for (const { verdict, targets } of statements) {
      if (verdict.kind !== 'WRITE' && verdict.kind !== 'INSERT_VALUES') continue;
      for (const table of targets) this.#tables.expectWrite(table);
    }
    for (const table of this.#script.rowtimeTables) {
      scope.notice(
        `${table} is given Confluent Cloud's ${ROWTIME} column and, unless it has one, its watermark.`,
        table,
      );
    }
    const focus = new Focus(request, statements);
    try {
      for (const group of groupStatements(statements)) await this.#runGroup(group, focus);
    } catch (error) {
      await this.#fail(error);
    }
    const declared = await this.#catalog.refresh();
    // A table may be declared below the selection.
    if (!request.selection) this.#tables.noticeStrayData(declared);
    this.#releaseStorage();
    this.#started.resolve(undefined);
    scope.spawn(this.#pumpLiveTable());
    await Promise.all(this.#jobs.values());
    const jobsRepeat = [...this.#jobs.keys()].every((job) => job.repeats && !job.endless);
    return !request.keepOpen && jobsRepeat && textRepeats(statements);
  }

  async send(input: RunInput): Promise<Step> {
    await this.#started.promise;
    return sendInput(input, [...this.#jobs.keys()], this.#tables);
  }

  async #runGroup({ members, merged }: StatementGroup, focus: Focus): Promise<void> {
    // Rows that Flink will not take together go one by one, which also finds the one at fault.
    const planned = merged && (await this.#plan(merged, focus).catch(() => null));
    if (merged && planned) return this.#carryOut(merged, planned, focus);
    for (const statement of members) await this.#runStatement(statement, focus);
  }

  async #runStatement(statement: JudgedStatement, focus: Focus): Promise<void> {
    const { verdict } = statement;
    const { settings } = this.#script;
    if (verdict.kind === 'SET' || verdict.kind === 'RESET' || verdict.kind === 'ADD_JAR') {
      const outcome = settings.apply(verdict);
      if (outcome.applied && outcome.notice) this.#options.scope.notice(outcome.notice);
      if (verdict.kind === 'SET' && verdict.key === null)
        this.#show(statement, SETTING_COLUMNS, settings.entries);
      if (outcome.applied) return;
    }
    if (verdict.failure) throw await this.#explain(statement, verdict.failure, 'planning');
    await this.#catalog.around(statement, async () => {
      await this.#carryOut(statement, await this.#plan(statement, focus), focus);
    });
  }

  async #plan(statement: JudgedStatement, focus: Focus): Promise<Planned> {
    const { session, scope, admit } = this.#options;
    const tables = new StatementTables(this.#script.modeFor(statement));
    const settings = this.#script.settingsFor(statement, focus.settingsFor(statement, tables.mode));
    session.bindTablesWith((use) => this.#tables.bind(use, tables));
    this.#catalog.noteStatement(statement);
    try {
      return {
        outcome: await admit(() => session.execute(statement.sql, settings), scope.signal),
        tables,
        settings,
      };
    } catch (error) {
      if (!(error instanceof FlinkError)) throw error;
      throw tables.failure ?? (await this.#explain(statement, error.failure, 'planning'));
    }
  }

  async #carryOut(statement: JudgedStatement, planned: Planned, focus: Focus): Promise<void> {
    const { outcome } = planned;
    if (outcome.job) await this.#startJob(statement, outcome.job, planned, focus);
    else if (outcome.columns.length > 0) this.#show(statement, outcome.columns, outcome.rows);
  }

  #show({ span }: JudgedStatement, columns: Column[], rows: Cell[][]): void {
    const { results } = this.#context;
    const result = results.open({ sink: null, columns, key: [], statement: span });
    results.add(
      result,
      rows.map((values) => ({ kind: '+I', values })),
    );
  }

  async #startJob(
    statement: JudgedStatement,
    flink: FlinkJob,
    { tables, settings }: Planned,
    focus: Focus,
  ): Promise<void> {
    const { scope, request } = this.#options;
    await this.#makeRoomFor(statement);
    await this.#tables.prepare(tables, () => this.#catalog.refresh());
    const index = this.#jobs.size;
    const job = new RunJob(
      {
        index,
        flink,
        tables,
        statement: statement.span,
        focusOf: (results) => focus.claim(statement, results),
        traceWanted: focus.traces,
      },
      this.#context,
    );
    if (job.tracer) focus.noticeSettings(job.flink.description, scope);
    await job.start();
    const declared = this.#catalog.refresh();
    const completed = Promise.all([job.complete(), declared]).then(
      async ([{ failure, filledHeap }]) => {
        if (filledHeap) throw this.#script.failureAt(statement.span, FILLED_HEAP);
        if (failure) await this.#fail(await this.#explain(statement, failure, 'running'));
      },
    );
    this.#jobs.set(job, completed);
    scope.spawn(completed);
    if (request.explain) await this.#logExplanation(statement, index, settings);
    if (statement.verdict.kind === 'QUERY') return;
    if (!job.endless) return completed;
    if (this.#script.settings.waitsForWrites) {
      if (!request.keepOpen) return completed;
      scope.notice(
        "'table.dml-sync' is ignored: with its input kept open, an INSERT does not end.",
      );
    }
    // What an open INSERT makes of its table data is then there for the next statement.
    await job.feeder.caughtUp();
    if (job.inputs.length > 0 && job.takesBarriers) await job.flink.settle();
  }

  async #makeRoomFor({ span }: JudgedStatement): Promise<void> {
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

  async #logExplanation(
    { sql, tokens, verdict }: JudgedStatement,
    job: number,
    settings: Settings,
  ): Promise<void> {
    if (verdict.kind === 'INSERT_VALUES') return;
    const { session, scope, admit } = this.#options;
    const details = this.#script.settings.mode === 'batch' ? '' : 'CHANGELOG_MODE, PLAN_ADVICE';
    const explained = isWord(tokens[0], 'EXECUTE', 'BEGIN') ? sql.slice('EXECUTE'.length) : sql;
    const tables = new StatementTables(this.#script.settings.mode);
    session.bindTablesWith((use) => this.#tables.bind(use, tables));
    try {
      const outcome = await admit(
        () => session.execute(`EXPLAIN ${details} ${explained}`, settings),
        scope.signal,
      );
      const text = outcome.job ? null : outcome.rows[0]?.[0];
      if (text) scope.emit({ type: 'explain', job, text });
    } catch (error) {
      // Flink cannot explain all that it can run. The job's own graph is still shown.
      if (!(error instanceof FlinkError)) throw error;
    }
  }

  #releaseStorage(): void {
    for (const log of this.#tables.everyLog) log.stopKeepingRows();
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

  async #explain(
    statement: JudgedStatement,
    failure: FlinkFailure,
    phase: 'planning' | 'running',
  ): Promise<RunFailure> {
    return this.#script.explain(statement, failure, phase, await this.#catalog.refresh());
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
