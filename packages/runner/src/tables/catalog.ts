import { named, type Name } from '@streamfiddle/core/validation';
import type { Table } from '@streamfiddle/core/tables';
import type { Results } from '../results';
import type { RunScope } from '../run-scope';
import type { KnownStatement } from '../script/known-statement';
import type { Script } from '../script/script';
import type { RunTables } from './run-tables';

export interface CatalogOptions {
  script: Pick<Script, 'tables'>;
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
  noteStatement({ kind, definition }: KnownStatement): void {
    this.#stale ||= kind === 'definition' || (kind === 'write' && definition !== null);
  }

  /** Joins a reading that is under way, unless a statement has been noted since it began. */
  refresh(): Promise<Table[]> {
    if (this.#stale) this.#reading = this.#read();
    this.#stale = false;
    return this.#reading;
  }

  /** Carries a statement out so that rows follow what it does to their table. */
  async around(statement: KnownStatement, carryOut: () => Promise<void>): Promise<void> {
    const { definition, kind } = statement;
    const [{ role, name: target } = { role: null, name: '' }] = named(
      statement,
      'creates',
      'replaces',
      'alters',
      'drops',
    );
    const { tables, results } = this.#options;
    if (statement.parsed.facts.command === 'TRUNCATE') {
      await carryOut();
      this.#empty(named(statement, 'changes'));
      return;
    }
    const temporary = definition?.temporary === true && !definition.view;
    if (role === 'creates') {
      if (temporary && tables.shadow(target)) results.forgetSink(target);
      return carryOut();
    }
    if (role === 'drops' && temporary && tables.dropTemporary(target)) {
      results.forgetSink(target);
      return carryOut();
    }
    if (role === 'replaces') this.#forget(target);
    // DROP DATABASE names no table, and can take many with it.
    if (kind !== 'definition' || tables.logs.size === 0) return carryOut();
    const before = await this.refresh();
    await carryOut();
    const after = await this.refresh();
    const [appeared] = without(after, before);
    for (const { name } of without(before, after)) {
      if (appeared) tables.rename(name, appeared);
      else this.#forget(name);
    }
    const renames = definition?.renamesColumn;
    for (const table of after) tables.logs.get(table.name)?.redefine(table, renames);
  }

  async #read(): Promise<Table[]> {
    const tables = await this.#options.script.tables();
    const changed = JSON.stringify(tables) !== JSON.stringify(this.#declared);
    if (changed) this.#options.scope.emit({ type: 'tables', tables });
    this.#declared = tables;
    return tables;
  }

  #empty(names: Name[]): void {
    for (const { name } of names) {
      this.#options.tables.logs.get(name)?.remove(() => true);
      this.#options.results.forgetSink(name);
    }
  }

  #forget(table: string): void {
    this.#options.tables.drop(table);
    this.#options.results.forgetSink(table);
  }
}

function without(tables: Table[], others: Table[]): Table[] {
  return tables.filter((table) => !others.some(({ name }) => name === table.name));
}
