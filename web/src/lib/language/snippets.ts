import { type Completion, snippetCompletion } from '@codemirror/autocomplete';
import type { Flink } from '@streamfiddle/core/fiddles';
import { dialectOf, writeIdentifier } from '@streamfiddle/sql';
import type { KnownTable } from './known-tables';

export function writeTableName({ name }: KnownTable): string {
  return name.split('.').map(writeIdentifier).join('.');
}

/** A place that Tab goes to. Braces would end it early. */
function field(order: number, text: string): string {
  return `\${${order}:${text.replace(/[{}]/g, '')}}`;
}

function snippet(label: string, detail: string, template: string): Completion {
  return snippetCompletion(template, { label, detail, type: 'snippet' });
}

/** The first fields of a snippet, filled from a table of the fiddle that has event time. */
function timedTable(tables: KnownTable[]): { table: string; time: string; key: string } {
  const timed = tables.find(({ timeColumn }) => timeColumn !== null) ?? tables[0];
  return {
    table: field(1, timed ? writeTableName(timed) : 'events'),
    time: field(2, writeIdentifier(timed?.timeColumn ?? 'ts')),
    key: field(3, writeIdentifier(timed?.columns[0]?.name ?? 'id')),
  };
}

function windowCalls(
  tables: KnownTable[],
  flink: Flink | undefined,
): { name: string; detail: string; call: string }[] {
  const { table, time, key } = timedTable(tables);
  const seconds = (order: number, amount: string): string =>
    `INTERVAL '${field(order, amount)}' SECOND`;
  const over = `TABLE ${table}, DESCRIPTOR(${time})`;
  const calls = [
    { name: 'TUMBLE', detail: 'fixed windows', call: `TUMBLE(${over}, ${seconds(4, '10')})` },
    {
      name: 'HOP',
      detail: 'overlapping windows',
      call: `HOP(${over}, ${seconds(4, '5')}, ${seconds(5, '10')})`,
    },
    {
      name: 'CUMULATE',
      detail: 'growing windows',
      call: `CUMULATE(${over}, ${seconds(4, '5')}, ${seconds(5, '30')})`,
    },
    {
      name: 'SESSION',
      detail: 'windows that end at a gap',
      call: `SESSION(TABLE ${table} PARTITION BY ${key}, DESCRIPTOR(${time}), ${seconds(4, '10')})`,
    },
  ];
  if (!dialectOf(flink).wrapsTableFunctions) return calls;
  return calls.map((each) => ({ ...each, call: `TABLE(${each.call})` }));
}

/** What can follow FROM in place of a table. */
export function windowSnippets(tables: KnownTable[], flink?: Flink): Completion[] {
  return windowCalls(tables, flink).map(({ name, detail, call }) => snippet(name, detail, call));
}

/** Whole statements, for where one can start. */
export function statementSnippets(tables: KnownTable[], flink?: Flink): Completion[] {
  const { table, time, key } = timedTable(tables);
  const numbered = (order: string, kept: string): string =>
    `SELECT *\nFROM (\n\tSELECT *, ROW_NUMBER() OVER (${order}) AS row_num\n\tFROM ${table}\n)\nWHERE row_num ${kept};`;
  return [
    ...windowCalls(tables, flink).map(({ name, detail, call }) => {
      const keys = `${name === 'SESSION' ? `${key}, ` : ''}window_start, window_end`;
      return snippet(
        `${name} query`,
        `count in ${detail}`,
        `SELECT ${keys}, COUNT(*) AS n\nFROM ${call}\nGROUP BY ${keys};`,
      );
    }),
    snippet(
      'TOP-N query',
      'the first rows by an order',
      numbered(`ORDER BY ${key} DESC`, `<= ${field(4, '3')}`),
    ),
    snippet(
      'DEDUPLICATE query',
      'the latest row of each key',
      numbered(`PARTITION BY ${key} ORDER BY ${time} DESC`, '= 1'),
    ),
    snippet(
      'CREATE TABLE with event time',
      'generated rows',
      `CREATE TABLE ${field(1, 'events')} (\n\tid INT,\n\tts TIMESTAMP(3),\n\tWATERMARK FOR ts AS ts - INTERVAL '5' SECOND\n) WITH (\n\t'connector' = 'datagen',\n\t'rows-per-second' = '5'\n);`,
    ),
  ];
}

/** What can stand among a table's columns. */
export function elementSnippets(timeColumn: string): Completion[] {
  const time = field(1, writeIdentifier(timeColumn));
  return [
    snippet(
      'WATERMARK',
      'declare event time',
      `WATERMARK FOR ${time} AS ${time} - INTERVAL '${field(2, '5')}' SECOND`,
    ),
    snippet('PRIMARY KEY', 'declare a key', `PRIMARY KEY (${field(1, 'id')}) NOT ENFORCED`),
  ];
}
