import { named } from '@streamfiddle/core/validation';
import type { Fiddle, Mode, Span } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { RunError } from '@streamfiddle/core/runs';
import type { Column, Table } from '@streamfiddle/core/tables';
import {
  FlinkError,
  type FlinkFailure,
  type GatewaySession,
  type Settings,
} from '@streamfiddle/flink-pool';
import { isWord, positionAt, quoteString } from '@streamfiddle/sql';
import { findSecrets } from '@streamfiddle/sql/secrets';
import { overrunOf } from '../budgets';
import { RunFailure } from '../endings';
import { explainFailure, type Failure } from '../hints';
import { definitionModes } from './definition-modes';
import { knowStatements, type KnownStatement } from './known-statement';
import { neededBy, withPartQuery } from './part';
import { HIDE_ROWTIME, supplyRowtime } from './rowtime';
import { RUNTIME_MODE, ScriptSettings } from './settings';
import { positionInText, readStatements, type Statement } from './statement';
import { emptyCatalogHint } from './store-notices';

function isSecret([key, value]: [string, string]): boolean {
  const schema = `WITH (${quoteString(key)} = ${quoteString(value)})`;
  return findSecrets({ schema, query: '' }).length > 0;
}

function asOverrun(error: unknown): never {
  const overrun = error instanceof FlinkError && overrunOf(error.failure);
  throw overrun ? new RunFailure(overrun) : error;
}

/** A fiddle's SQL as one session sees it: what runs and validations have in common. */
export class Script {
  readonly statements: KnownStatement[];
  readonly settings: ScriptSettings;
  /** The tables that were given Confluent's `$rowtime`. */
  readonly rowtimeTables: string[];
  readonly declaresFunctions: boolean;
  readonly #fiddle: Fiddle;
  readonly #session: GatewaySession;
  readonly #definitionModes: Map<KnownStatement, Mode>;

  private constructor(
    fiddle: Fiddle,
    session: GatewaySession,
    known: KnownStatement[],
    followsStream: boolean,
  ) {
    const { statements, tables } = supplyRowtime(known);
    const defaults = tables.length > 0 ? HIDE_ROWTIME : {};
    this.declaresFunctions = statements.some(({ parsed }) => parsed.facts.function);
    const newSettings = (): ScriptSettings =>
      new ScriptSettings(fiddle.mode, defaults, followsStream, this.declaresFunctions);
    this.#fiddle = fiddle;
    this.#session = session;
    this.statements = statements;
    this.rowtimeTables = tables;
    this.settings = newSettings();
    this.#definitionModes = definitionModes(statements, newSettings());
  }

  /**
   * Has Flink parse every statement. Throws a RunFailure if the fiddle is past a limit. With `part`,
   * the script's only query is of that CTE or view.
   */
  static async read(
    fiddle: Fiddle,
    session: GatewaySession,
    limits: Limits,
    followsStream = false,
    part?: string,
  ): Promise<Script> {
    const know = async (statements: Statement[]): Promise<KnownStatement[]> =>
      knowStatements(
        statements,
        await session.parse(statements.map(({ sql }) => sql)).catch(asOverrun),
      );
    const whole = await know(readStatements(fiddle, limits));
    const rewritten = part === undefined ? null : withPartQuery(whole, part);
    if (!rewritten) return new Script(fiddle, session, whole, followsStream);
    const known = await know(rewritten.statements);
    const query = known[rewritten.statements.indexOf(rewritten.query)];
    return new Script(fiddle, session, query ? neededBy(query, known) : known, followsStream);
  }

  /** The session's tables as others may see them: with their places, and without their secrets. */
  async tables(): Promise<Table[]> {
    const spans = new Map(
      this.statements.flatMap((statement) =>
        named(statement, 'creates', 'replaces', 'renames-to').map(
          ({ name }) => [name, statement.span] as const,
        ),
      ),
    );
    return (await this.#session.tables()).map((table) => ({
      ...table,
      options: Object.fromEntries(
        Object.entries(table.options ?? {}).filter((it) => !isSecret(it)),
      ),
      span: spans.get(table.name),
    }));
  }

  /** Ask when the statement's turn has come. */
  modeFor(statement: KnownStatement): Mode {
    return this.#definitionModes.get(statement) ?? this.settings.mode;
  }

  settingsFor(statement: KnownStatement, preferred?: Settings): Settings {
    const mode = this.#definitionModes.get(statement);
    return { ...this.settings.forFlink(preferred), ...(mode && { [RUNTIME_MODE]: mode }) };
  }

  /** Turns Flink's exception into an error that names its cause and its place in the fiddle. */
  async explain(
    statement: KnownStatement,
    flinkFailure: FlinkFailure,
    phase: 'planning' | 'running',
    tables: Table[],
  ): Promise<RunFailure> {
    const overrun = overrunOf(flinkFailure);
    if (overrun) return this.failureAt(statement.span, overrun);
    const { refused, causes, position, frames } = flinkFailure;
    const failure: Failure = {
      phase: refused ? 'refused' : phase,
      causes,
      frames,
      position: positionInText(statement, position),
    };
    if (failure.phase === 'planning') failure.queryColumns = await this.#queryColumns(statement);
    const fiddle = this.#fiddle;
    const error = explainFailure({ fiddle, statement: statement.span, failure, tables });
    const hint =
      failure.phase === 'planning' && emptyCatalogHint(statement, this.statements, tables);
    // A fix was made for the first hint, so the two stay together.
    const both = error.fix ? `${error.hint ?? ''} ${hint || ''}`.trim() : hint;
    return new RunFailure(hint && both ? { ...error, hint: both } : error);
  }

  /** Places an error of our own at a statement. */
  failureAt({ panel, from, to }: Span, error: RunError): RunFailure {
    return new RunFailure({ ...error, panel, from, to, ...positionAt(this.#fiddle[panel], from) });
  }

  /** Lets a hint offer to declare or mend the table that an INSERT writes. */
  async #queryColumns({ text, tokens }: Statement): Promise<Column[] | undefined> {
    const start = tokens.findIndex((token) => isWord(token, 'SELECT', 'WITH', 'VALUES'));
    if (!isWord(tokens[0], 'INSERT') || start < 0) return undefined;
    const first = tokens[start - 1]?.text === '(' ? tokens[start - 1] : tokens[start];
    const query = text.slice(first?.from);
    const validated = this.#session.validate(query, this.settings.forFlink());
    return validated.then(({ columns }) => columns).catch(() => undefined);
  }
}
