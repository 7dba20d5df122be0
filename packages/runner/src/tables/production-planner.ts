import type { Notice, RunRequest } from '@streamfiddle/core/runs';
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
    const notices = changesBeyondSources(tables, outcome);
    for (const { table, failure } of tables.refusals) {
      notices.push(...(await this.#noticeOf(statement, failure, table)));
    }
    if (refusal) notices.push(...(await this.#noticeOf(statement, refusal)));
    if (outcome.job) tables.differences.push(...notices);
    else
      for (const { message, table, ...more } of notices) this.#scope.notice(message, table, more);
    return outcome;
  }

  /** A table gets one such line, for the first thing that its connector refuses. */
  async #noticeOf(
    { span }: KnownStatement,
    { causes }: FlinkFailure,
    table?: string,
  ): Promise<Notice[]> {
    const subject = table ?? causes.at(-1)?.message ?? '';
    if (this.#told.has(subject)) return [];
    this.#told.add(subject);
    const { message, hint, fix } = explainFailure({
      fiddle: this.#request,
      statement: span,
      failure: { phase: 'planning', causes, position: null },
      tables: await this.#declared(),
    });
    const reason = /[.?…]$/.test(message) ? message : `${message}.`;
    return [
      {
        message:
          `Production would refuse ${table ?? 'a statement'}: ${reason} ${hint ?? ''}`.trim(),
        table,
        unlike: { kind: 'refusal' },
        ...(fix && { fix }),
      },
    ];
  }
}

/** A lookup may see its table change, but a scan of these connectors cannot. */
function changesBeyondSources({ readings }: StatementTables, { job }: StatementOutcome): Notice[] {
  const scanned = new Set(job?.description.feeds.map(({ table }) => table));
  return [...readings.values()]
    .filter((it) => it.onlyInserts && it.changelog !== 'append' && scanned.has(it.table.name))
    .map(({ table: { name, connector } }) => ({
      message: `Here rows of ${name} can be updated or deleted as they are read, but its real '${connector}' source gives only inserts.`,
      table: name,
      unlike: { kind: 'stand-in' },
    }));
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
