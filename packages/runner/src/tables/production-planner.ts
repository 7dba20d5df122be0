import type { RunRequest } from '@streamfiddle/core/runs';
import type { Table } from '@streamfiddle/core/tables';
import { FlinkError, type FlinkFailure, type StatementOutcome } from '@streamfiddle/flink-pool';
import { codeTokens, isWord, matchesAt } from '@streamfiddle/sql';
import { explainFailure } from '../hints';
import type { RunScope } from '../run-scope';
import type { KnownStatement } from '../script/known-statement';
import type { StatementTables } from './statement-tables';

type Execute = (sql: string) => Promise<StatementOutcome>;

/**
 * Plans a statement as the real connectors would have it. If that fails and stand-ins can do more,
 * it plans again, and the first failure becomes a notice. So only a refused statement costs twice.
 */
export class ProductionPlanner {
  readonly #request: RunRequest;
  readonly #scope: RunScope;
  readonly #declared: () => Promise<Table[]>;
  readonly #told = new Set<string>();

  constructor(request: RunRequest, scope: RunScope, declared: () => Promise<Table[]>) {
    this.#request = request;
    this.#scope = scope;
    this.#declared = declared;
  }

  async plan(
    statement: KnownStatement,
    tables: StatementTables,
    execute: Execute,
  ): Promise<StatementOutcome> {
    tables.stance = this.#request.strict ? 'strict' : 'production';
    tables.settlesConflicts = statement.tokens.some((_, index, tokens) =>
      matchesAt(tokens, index, 'ON', 'CONFLICT'),
    );
    let refusal: FlinkFailure | null = null;
    let outcome: StatementOutcome;
    try {
      outcome = await execute(statement.sql);
    } catch (error) {
      const mayPass = tables.stance === 'production' && tables.held && !tables.failure;
      if (!mayPass || !(error instanceof FlinkError) || error.failure.refused) throw error;
      refusal = error.failure;
      const sql = sqlToRetry(statement, tables, refusal);
      tables.stance = 'lenient';
      tables.generators.length = 0;
      outcome = await execute(sql);
    }
    for (const { table, failure } of tables.refusals) await this.#tell(statement, failure, table);
    if (refusal) await this.#tell(statement, refusal);
    this.#noticeChanges(tables, outcome);
    return outcome;
  }

  /** A table gets one such line, for the first thing that its connector refuses. */
  async #tell({ span }: KnownStatement, { causes }: FlinkFailure, table?: string): Promise<void> {
    const subject = table ?? causes.at(-1)?.message ?? '';
    if (this.#told.has(subject)) return;
    this.#told.add(subject);
    const { message, hint, fix } = explainFailure({
      fiddle: this.#request,
      statement: span,
      failure: { phase: 'planning', causes, position: null },
      tables: await this.#declared(),
    });
    const sentence = /[.?…]$/.test(message) ? message : `${message}.`;
    this.#scope.notice(
      `Production would refuse ${table ?? 'a statement'}: ${sentence}${hint ? ` ${hint}` : ''}`,
      table,
      { unlike: { kind: 'refusal' }, ...(fix && { fix }) },
    );
  }

  /** A lookup may see its table change, but a scan of these connectors cannot. */
  #noticeChanges({ readings }: StatementTables, { job }: StatementOutcome): void {
    for (const { table, changelog, onlyInserts } of readings.values()) {
      const scanned = job?.description.feeds.some((feed) => feed.table === table.name);
      if (!onlyInserts || changelog === 'append' || !scanned) continue;
      this.#scope.notice(
        `Here rows of ${table.name} can be updated or deleted as they are read, but its real '${table.connector}' source gives only inserts.`,
        table.name,
        { unlike: { kind: 'stand-in' } },
      );
    }
  }
}

/** Flink creates the table of a CREATE TABLE AS before it asks for its sink, and leaves it there. */
function sqlToRetry(
  { sql, tokens }: KnownStatement,
  { writings }: StatementTables,
  { causes }: FlinkFailure,
): string {
  const existed = causes.some(({ type }) => type === 'TableAlreadyExistException');
  if (!isWord(tokens[0], 'CREATE') || writings.size === 0 || existed) return sql;
  const [, keyword, next] = codeTokens(sql);
  return keyword && isWord(keyword, 'TABLE') && !isWord(next, 'IF')
    ? `${sql.slice(0, keyword.to)} IF NOT EXISTS${sql.slice(keyword.to)}`
    : sql;
}
