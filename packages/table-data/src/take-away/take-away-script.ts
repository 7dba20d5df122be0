import { choiceOf, hasOwnInput, type Span } from '@streamfiddle/core/fiddles';
import type { RunState } from '@streamfiddle/core/runs';
import { commonAddress, type Column, type Table } from '@streamfiddle/core/tables';
import { named, type Name, type StatementFacts } from '@streamfiddle/core/validation';
import { writeIdentifier } from '@streamfiddle/sql';
import { dataColumns } from '../cells/header';
import { declaredTableSql, inlinedTableSql } from './inlined-table';
import { insertsOf, writtenRowsSql, type Insert } from './inserts';
import type { Value } from './literals';
import { asOfClause, withoutLookups } from './lookups';
import { mayReplaceByKey, runDoubts } from './run-doubts';
import { asInserts, isInTimeOrder, ownRows, type Remarks, type RowSources } from './source-rows';

/** Flink compiles the rows into a class, and takes long over more than these. */
const EASY_CELLS = 10_000;

export interface TakeAwaySources extends RowSources {
  /** A run of this fiddle, which tells more exactly what may differ. */
  run: RunState | null;
}

export interface TakeAwayScript {
  sql: string;
  /** Why its final rows may not be the fiddle's. The script's heading says the same. */
  doubts: string[];
}

const commented = (text: string): string => text.replace(/^/gm, '-- ');

class ScriptWriter implements Remarks {
  readonly doubts = new Set<string>();
  readonly notes = new Set<string>();
  readonly #sources: TakeAwaySources;
  readonly #tables: Map<string, Table>;
  readonly #inserts: Insert[];
  readonly #reads: Name[];
  /** For each table whose rows are inlined and read: whether a row of it can be late. */
  readonly #inputs = new Map<string, boolean>();

  constructor(sources: TakeAwaySources) {
    const { fiddle, validation } = sources;
    this.#sources = sources;
    this.#tables = new Map(
      validation.tables.filter(({ kind }) => kind === 'table').map((table) => [table.name, table]),
    );
    this.#inserts = validation.statements.flatMap((statement) => insertsOf(statement, fiddle));
    this.#reads = validation.statements.flatMap((statement) => named(statement, 'reads'));
  }

  statements(): string[] {
    const written = this.#sources.validation.statements.flatMap((statement) =>
      this.#rewritten(statement),
    );
    if (this.#inputs.size > 1 && this.#sources.fiddle.mode === 'streaming') {
      const remark = `Flink reads ${[...this.#inputs.keys()].join(' and ')} side by side, not in the fiddle's order`;
      if ([...this.#inputs.values()].some(Boolean))
        this.doubts.add(`${remark}, so other rows may be late.`);
      else
        this.notes.add(
          `${remark}. That shows in the changes, and in whatever takes the first or last row to arrive.`,
        );
    }
    return written;
  }

  #textOf({ panel, from, to }: Span): string {
    return this.#sources.fiddle[panel].slice(from, to);
  }

  #isRead(table: string): boolean {
    return this.#reads.some(({ name }) => name === table);
  }

  #withoutLookups(statement: StatementFacts, part: string): string {
    const { sql, lookedUp } = withoutLookups(part, statement, this.#sources.fiddle, this.#tables);
    for (const table of lookedUp) {
      this.doubts.add(
        `The lookup in ${table} is a regular join here, which follows later changes and keeps no time attribute.`,
      );
    }
    return sql;
  }

  #rewritten(statement: StatementFacts): string[] {
    const text = this.#textOf(statement.span);
    const [created] = statement.definition?.view === false ? named(statement, 'creates') : [];
    const table = created && this.#tables.get(created.name);
    if (statement.kind === 'definition' && created && table)
      return this.#declaration(statement, created, table);
    const inserts = this.#inserts.filter((insert) => insert.statement === statement);
    if (inserts.length > 0 && inserts.every((insert) => this.#tables.has(insert.table))) {
      return inserts.flatMap((insert) => this.#written(insert));
    }
    const changed = statement.definition?.view
      ? []
      : named(statement, 'alters', 'changes', 'drops');
    const declaredAbove = ({ name, span }: Name): boolean =>
      this.#sources.validation.statements
        .slice(0, this.#sources.validation.statements.indexOf(statement))
        .some((each) => named(each, 'creates').some((it) => it.name === name && it.span !== span));
    if (changed.some(declaredAbove)) {
      this.doubts.add(
        `${changed[0]?.name ?? ''} is a view here, so a statement that changes or drops it is left out.`,
      );
      return [commented(`${text};`)];
    }
    const namesJar =
      /^ADD\s+JAR\b/i.test(text) ||
      /^pipeline\.(jars|classpaths)$/.test(statement.setting?.key ?? '');
    return [namesJar ? commented(`${text};`) : `${this.#withoutLookups(statement, text)};`];
  }

  #declaration(statement: StatementFacts, created: Name, table: Table): string[] {
    const name = this.#textOf(created.span);
    const inserts = this.#inserts.filter((insert) => insert.table === table.name);
    if (inserts.some(({ values }) => !values) || !(this.#isRead(table.name) || inserts.length > 0))
      return [];
    if (table.connector !== 'datagen' || hasOwnInput(this.#sources.fiddle, table.name))
      return [this.#inlined(table, name, inserts)];
    const { options = {} } = table;
    if (dataColumns(table).some((column) => options[`fields.${column.name}.kind`] !== 'sequence')) {
      this.doubts.add(
        `${table.name} makes up other rows in each run. Keep them as table data first.`,
      );
    }
    return [
      statement.definition?.like
        ? declaredTableSql(table, name)
        : `${this.#textOf(statement.span)};`,
    ];
  }

  #inlined(table: Table, name: string, inserts: Insert[]): string {
    const own = ownRows(table, inserts.length > 0, this.#sources, this);
    const isJoinedAsOf = this.#reads.some(
      (read) => read.name === table.name && asOfClause(read, this.#sources.fiddle),
    );
    const { rows, versioned } = asInserts(own, table, isJoinedAsOf, this);
    const filled = this.#writtenColumns(table).map((column) => column.name);
    const listed = inserts.flatMap(({ values, columns }) =>
      (values ?? []).map((row) =>
        dataColumns(table).map((column): Value => ({
          sql: row[(columns ?? filled).indexOf(column.name)] ?? 'NULL',
        })),
      ),
    );
    const all = [...rows.map(({ values }) => values), ...listed];
    const key = table.primaryKey.map((column) =>
      dataColumns(table).findIndex((each) => each.name === column),
    );
    const keys = new Set(all.map((row) => JSON.stringify(key.map((at) => row[at]))));
    if (
      listed.length > 0 &&
      key.length > 0 &&
      !versioned &&
      (keys.size < all.length || rows.length > 0)
    ) {
      this.doubts.add(`A row of ${table.name} does not replace an earlier one with its key here.`);
    }
    if (all.length * table.columns.length > EASY_CELLS)
      this.notes.add(`${table.name} has so many rows that Flink may take minutes to plan it.`);
    if (this.#isRead(table.name))
      this.#inputs.set(
        table.name,
        table.watermark !== null && (listed.length > 0 || !isInTimeOrder(rows, table)),
      );
    let rowsName = `${table.name.replaceAll('.', '_')}_rows`;
    while (this.#sources.validation.tables.some((each) => each.name === rowsName)) rowsName += '_';
    const { sql, unwritable } = inlinedTableSql({
      table,
      name,
      rowsName: writeIdentifier(rowsName),
      rows: all,
      versioned,
    });
    for (const column of unwritable)
      this.doubts.add(
        `SQL cannot write the values of ${column} in ${table.name}, so they are NULL here.`,
      );
    return `${commented(`The rows of ${table.name}, a column at a time.`)}\n${sql}`;
  }

  #writtenColumns(table: Table): Column[] {
    const result = this.#sources.run?.results.findLast(({ sink }) => sink === table.name);
    return result?.columns ?? table.columns.filter(({ origin }) => origin === 'physical');
  }

  /** A table's INSERTs become one query, in the place of the last. */
  #written(insert: Insert): string[] {
    const { fiddle, validation, run } = this.#sources;
    const table = this.#tables.get(insert.table) as Table;
    const all = this.#inserts.filter((each) => each.table === table.name);
    if (insert.isSpecial)
      this.doubts.add(
        `An INSERT into ${table.name} overwrites it or names a partition, which a query cannot do.`,
      );
    if (insert !== all.at(-1)) return [];
    const isListed = all.every(({ values }) => values) && insert.statement.definition === null;
    const earlier = validation.statements
      .slice(0, validation.statements.indexOf(insert.statement) + 1)
      .filter(({ kind }) => kind !== 'definition' || !isListed);
    if (earlier.flatMap((each) => named(each, 'reads')).some(({ name }) => name === table.name)) {
      this.doubts.add(
        `${table.name} is read above its last INSERT, and has no earlier state here. Move what reads it below.`,
      );
    }
    const heading = commented(`What the job writes to ${table.name}.`);
    const shown =
      insert.statement.span.panel === 'query' ? [`${heading}\nSELECT * FROM ${insert.name};`] : [];
    if (isListed) return this.#isRead(table.name) ? [] : shown;

    if (table.primaryKey.length > 0 && mayReplaceByKey(table.name, run)) {
      this.doubts.add(`A row of ${table.name} does not replace an earlier one with its key here.`);
    }
    if (hasOwnInput(fiddle, table.name))
      this.doubts.add(`${table.name} has only what is written to it here, and not its own rows.`);
    const reader = validation.tables.find(
      (other) => other !== table && this.#isRead(other.name) && commonAddress(table, other),
    );
    if (reader)
      this.doubts.add(
        `${reader.name} does not get the rows of ${table.name}, although they share a topic or path.`,
      );
    const query = all
      .map((each) =>
        writtenRowsSql(
          { ...each, query: this.#withoutLookups(each.statement, each.query) },
          this.#writtenColumns(table),
        ),
      )
      .join('\nUNION ALL\n');
    if (!this.#isRead(table.name)) return [`${heading}\n${query};`];
    if (table.watermark || table.columns.some(({ origin }) => origin === 'computed')) {
      this.doubts.add(
        `${table.name} is written and then read. It is a view here, without its watermark and computed columns.`,
      );
    }
    return [`CREATE TEMPORARY VIEW ${insert.name} AS\n${query};`, ...shown];
  }
}

function section(title: string, lines: Iterable<string>): string[] {
  const listed = [...lines].map((line) => `  - ${line}`);
  return listed.length > 0 ? ['', title, ...listed] : [];
}

/**
 * One file for Flink's own SQL client, which needs no connector and touches no file or service.
 * Throws a TableDataError for table data that a run would refuse.
 */
export function takeAwayScript(sources: TakeAwaySources): TakeAwayScript {
  const { fiddle, validation, run } = sources;
  const writer = new ScriptWriter(sources);
  const statements = writer.statements();
  const doubts = [...runDoubts(fiddle, validation, run), ...writer.doubts];
  const heading = [
    `For Apache Flink ${choiceOf(fiddle, 'flink')}: bin/start-cluster.sh, then bin/sql-client.sh -f <this file>`,
    'The data is inlined, and each INSERT is a query, so it reads and writes nothing else.',
    ...section("The rows may not be the fiddle's:", doubts),
    ...section('Also:', writer.notes),
  ];
  const settings = [
    "SET 'sql-client.execution.result-mode' = 'tableau';",
    `SET 'execution.runtime-mode' = '${fiddle.mode}';`,
    "SET 'parallelism.default' = '1';",
    "SET 'table.local-time-zone' = 'UTC';",
    ...(choiceOf(fiddle, 'watermarks') === 'periodic'
      ? []
      : [
          '-- A watermark follows every row, as in the fiddle.',
          "SET 'pipeline.auto-watermark-interval' = '0';",
        ]),
  ];
  const head = commented(heading.join('\n')).replace(/ +$/gm, '');
  return { sql: `${[head, settings.join('\n'), ...statements].join('\n\n')}\n`, doubts };
}
