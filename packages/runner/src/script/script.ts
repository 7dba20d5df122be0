import type { Fiddle, Mode, Span } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { RunError } from '@streamfiddle/core/runs';
import type { Column, Table } from '@streamfiddle/core/tables';
import type { FlinkFailure, GatewaySession, Settings, Verdict } from '@streamfiddle/flink-pool';
import { isWord, positionAt } from '@streamfiddle/sql';
import { explainFailure, type Failure } from '../hints';
import { RunFailure } from '../endings';
import { definitionModes } from './definition-modes';
import { HIDE_ROWTIME, supplyRowtime } from './rowtime';
import { RUNTIME_MODE, ScriptSettings } from './settings';
import { positionInText, readStatements, type Statement } from './statement';
import { databaseAfter, targetTables } from './table-names';

export interface JudgedStatement extends Statement {
  verdict: Verdict;
  /** The tables that it creates, drops or writes. */
  targets: string[];
}

/** A fiddle's SQL as one session sees it: what runs and checks have in common. */
export class Script {
  readonly settings: ScriptSettings;
  /** The tables that were given Confluent's `$rowtime`. */
  readonly rowtimeTables: string[];
  readonly #statements: Statement[];
  readonly #fiddle: Fiddle;
  readonly #session: GatewaySession;
  #definitionModes = new Map<JudgedStatement, Mode>();

  /** Throws a RunFailure if the fiddle is past a limit. */
  constructor(fiddle: Fiddle, session: GatewaySession, limits: Limits) {
    const { statements, tables } = supplyRowtime(readStatements(fiddle, limits));
    this.#fiddle = fiddle;
    this.#session = session;
    this.#statements = statements;
    this.rowtimeTables = tables;
    this.settings = new ScriptSettings(fiddle.mode, tables.length > 0 ? HIDE_ROWTIME : {});
  }

  /** A verdict's failure counts only when its statement's turn comes. */
  async judge(): Promise<JudgedStatement[]> {
    const verdicts = await this.#session.classify(this.#statements.map(({ sql }) => sql));
    let database = 'default_database';
    const judged = this.#statements.flatMap((statement, index) => {
      database = databaseAfter(statement.tokens, database);
      const targets = targetTables(statement.tokens, database);
      const verdict = verdicts[index];
      return verdict ? [{ ...statement, verdict, targets }] : [];
    });
    this.#definitionModes = definitionModes(judged, this.#fiddle.mode);
    return judged;
  }

  /** Ask when the statement's turn has come. */
  modeFor(statement: JudgedStatement): Mode {
    return this.#definitionModes.get(statement) ?? this.settings.mode;
  }

  settingsFor(statement: JudgedStatement, preferred?: Settings): Settings {
    const mode = this.#definitionModes.get(statement);
    return { ...this.settings.forFlink(preferred), ...(mode && { [RUNTIME_MODE]: mode }) };
  }

  /** Turns Flink's exception into an error that names its cause and its place in the fiddle. */
  async explain(
    statement: Statement,
    { refused, causes, position }: FlinkFailure,
    phase: 'planning' | 'running',
    tables: Table[],
  ): Promise<RunFailure> {
    const failure: Failure = {
      phase: refused ? 'refused' : phase,
      causes,
      position: positionInText(statement, position),
    };
    if (failure.phase === 'planning') failure.queryColumns = await this.#queryColumns(statement);
    const fiddle = this.#fiddle;
    return new RunFailure(explainFailure({ fiddle, statement: statement.span, failure, tables }));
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
    return this.#session.validate(query, this.settings.forFlink()).catch(() => undefined);
  }
}
