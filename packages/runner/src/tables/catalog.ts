import type { Table } from '@streamfiddle/core/tables';
import type { GatewaySession } from '@streamfiddle/flink-pool';
import { isWord, matchesAt } from '@streamfiddle/sql';
import type { Results } from '../results';
import type { RunScope } from '../run-scope';
import type { JudgedStatement } from '../script/script';
import type { RunTables } from './run-tables';

export interface CatalogOptions {
  session: GatewaySession;
  scope: RunScope;
  tables: RunTables;
  results: Results;
}

/** The run's view of its session's catalog. It is read only when needed, off the path to rows. */
export class Catalog {
  readonly #options: CatalogOptions;
  #declared: Table[] = [];
  #reading = Promise.resolve(this.#declared);
  #stale = false;

  constructor(options: CatalogOptions) {
    this.#options = options;
  }

  /** As of the last refresh. */
  get declared(): Table[] {
    return this.#declared;
  }

  /** Call it as the statement is given to the session. */
  noteStatement({ verdict }: JudgedStatement): void {
    this.#stale ||= verdict.kind === 'DEFINITION' || verdict.kind === 'WRITE';
  }

  /** Joins a reading that is under way, unless a statement has been noted since it began. */
  refresh(): Promise<Table[]> {
    if (this.#stale) this.#reading = this.#read();
    this.#stale = false;
    return this.#reading;
  }

  /** Carries a statement out so that rows follow a table that it alters, and go with one it drops. */
  async around(statement: JudgedStatement, carryOut: () => Promise<void>): Promise<void> {
    const { tokens, verdict } = statement;
    const [target = ''] = statement.targets;
    const { tables, results } = this.#options;
    if (matchesAt(tokens, 0, 'CREATE', 'TEMPORARY', 'TABLE')) {
      if (tables.shadow(target)) results.forgetSink(target);
      return carryOut();
    }
    if (matchesAt(tokens, 0, 'DROP', 'TEMPORARY', 'TABLE') && tables.dropTemporary(target)) {
      results.forgetSink(target);
      return carryOut();
    }
    const changes =
      isWord(tokens[0], 'DROP', 'ALTER', 'REPLACE') || matchesAt(tokens, 0, 'CREATE', 'OR');
    if (!changes || tables.logs.size === 0) return carryOut();
    if (verdict.kind === 'WRITE') {
      this.#forget(target);
      return carryOut();
    }
    const before = await this.refresh();
    await carryOut();
    const after = await this.refresh();
    const [appeared] = without(after, before);
    for (const { name } of without(before, after)) {
      if (appeared) tables.rename(name, appeared);
      else this.#forget(name);
    }
    const renames = tokens.some((token) => isWord(token, 'RENAME'));
    for (const table of after) tables.logs.get(table.name)?.redefine(table, renames);
  }

  async #read(): Promise<Table[]> {
    const tables = await this.#options.session.tables();
    const changed = JSON.stringify(tables) !== JSON.stringify(this.#declared);
    if (changed) this.#options.scope.emit({ type: 'tables', tables });
    this.#declared = tables;
    return tables;
  }

  #forget(table: string): void {
    this.#options.tables.drop(table);
    this.#options.results.forgetSink(table);
  }
}

function without(tables: Table[], others: Table[]): Table[] {
  return tables.filter((table) => !others.some(({ name }) => name === table.name));
}
