import type { Clock, Mode } from '@streamfiddle/core/fiddles';
import type { Notice, RunRequest } from '@streamfiddle/core/runs';
import { MANUAL_CLOCK_START } from '@streamfiddle/core/trace';
import {
  FlinkError,
  type Binding,
  type FlinkFailure,
  type GatewaySession,
  type Settings,
  type StatementOutcome,
  type TableUse,
} from '@streamfiddle/flink-pool';
import type { RunFailure } from './endings';
import { explainPlan } from './explanation';
import type { Focus } from './focus';
import type { Admit } from './planning-gate';
import type { RunScope } from './run-scope';
import { asInEarlierFlink } from './script/earlier-flink';
import type { KnownStatement } from './script/known-statement';
import type { Script } from './script/script';
import type { AwaitedWrites } from './tables/awaited-writes';
import type { Catalog } from './tables/catalog';
import type { Neighbourhood } from './tables/neighbourhood';
import { ProductionPlanner } from './tables/production-planner';
import type { RunTables } from './tables/run-tables';
import { StatementTables } from './tables/statement-tables';

export interface PlannerOptions {
  request: RunRequest;
  clock: Clock;
  script: Script;
  session: GatewaySession;
  scope: RunScope;
  admit: Admit;
  tables: RunTables;
  catalog: Catalog;
  awaited: AwaitedWrites;
  neighbours: Neighbourhood<RunRequest>;
}

export interface Planned {
  outcome: StatementOutcome;
  tables: StatementTables;
  settings: Settings;
}

/** Gives Flink one statement of a run at a time, serves the tables that it meets, and explains a failure. */
export class StatementPlanner {
  readonly #options: PlannerOptions;
  readonly #production: ProductionPlanner;

  constructor(options: PlannerOptions) {
    const { request, scope, catalog } = options;
    this.#options = options;
    this.#production = new ProductionPlanner(request, scope, () => catalog.refresh());
  }

  /** Under `strict`, what production would refuse fails the run. */
  notice({ span }: KnownStatement, notice: Notice | null): void {
    if (!notice) return;
    const { message, table, ...more } = notice;
    if (more.unlike?.kind === 'refusal' && this.#options.request.strict) {
      throw this.#options.script.failureAt(span, { code: 'SQL_ERROR', message });
    }
    this.#options.scope.notice(message, table, more);
  }

  #bind(use: TableUse, tables: StatementTables): Binding {
    const binding = this.#options.tables.bind(use, tables);
    const log = this.#options.tables.logs.get(use.table.name);
    if (log) this.#options.neighbours.stores.join(log);
    return binding;
  }

  /** Table data is read when its table is first used, and a neighbour may be used before it. */
  async #loadLenders(statement: KnownStatement, mode: Mode): Promise<void> {
    const lenders = this.#options.neighbours.lendersTo(statement);
    if (lenders.every((name) => this.#options.tables.logs.has(name))) return;
    const tables = new StatementTables(mode);
    for (const { options = {}, ...table } of await this.#options.catalog.refresh()) {
      if (!lenders.includes(table.name)) continue;
      this.#bind({ role: 'source', table: { ...table, options }, real: null }, tables);
    }
    if (tables.failure) throw tables.failure;
  }

  async plan(statement: KnownStatement, focus: Focus, more: Settings = {}): Promise<Planned> {
    const { session, scope, admit } = this.#options;
    const tables = new StatementTables(this.#options.script.modeFor(statement), (reading) => {
      const { log } = reading;
      this.#options.neighbours.stores.join(log);
      if (this.#options.neighbours.lendersOf(log.table.name).length > 0)
        this.#options.tables.expectWrite(log.table.name);
      this.#options.awaited.beforeReading(
        statement,
        reading,
        this.#options.script.settings.waitsForWrites,
      );
    });
    await this.#loadLenders(statement, tables.mode);
    const settings = this.#options.script.settingsFor(statement, {
      ...focus.settingsFor(statement, tables.mode, this.#options.script.settings),
      ...more,
    });
    const { messages } = this.#options.tables;
    const { timeZone } = this.#options.script.settings;
    session.bindTablesWith(messages.before(session, timeZone, (use) => this.#bind(use, tables)));
    this.#options.catalog.noteStatement(statement);
    const clock = this.#options.clock === 'real' ? undefined : MANUAL_CLOCK_START;
    try {
      return {
        outcome: await this.#production.plan(statement, tables, (sql) =>
          admit(() => session.execute(sql, settings, clock), scope.signal),
        ),
        tables,
        settings,
      };
    } catch (error) {
      if (!(error instanceof FlinkError)) throw error;
      const earlier = asInEarlierFlink(error.failure, statement, tables, settings);
      if (earlier && !this.#options.request.strict) {
        const planned = await this.plan(statement, focus, earlier.settings);
        this.notice(statement, earlier.notice);
        return planned;
      }
      throw tables.failure ?? (await this.explain(statement, error.failure, 'planning'));
    }
  }

  async logExplanation(statement: KnownStatement, job: number, settings: Settings): Promise<void> {
    const { session, scope, admit } = this.#options;
    const tables = new StatementTables(this.#options.script.settings.mode);
    session.bindTablesWith((use) => this.#options.tables.bind(use, tables));
    const { text, advice } = await admit(
      () => explainPlan(statement, session, settings),
      scope.signal,
    );
    if (text !== null) scope.emit({ type: 'explain', job, text, advice });
  }

  async explain(
    statement: KnownStatement,
    failure: FlinkFailure,
    phase: 'planning' | 'running',
  ): Promise<RunFailure> {
    return this.#options.script.explain(
      statement,
      failure,
      phase,
      await this.#options.catalog.refresh(),
    );
  }
}
