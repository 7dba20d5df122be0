import type { Fiddle } from '@streamfiddle/core/fiddles';
import { ChangelogTable } from '@streamfiddle/core/runs';
import {
  commonAddress,
  insertsReplace,
  type Change,
  type InputRow,
  type Table,
} from '@streamfiddle/core/tables';
import type { Validation } from '@streamfiddle/core/validation';
import { counted } from '../cells/cell-problem';
import { dataColumns } from '../cells/header';
import { readTableData } from '../cells/table-data';
import { createRowGenerator, keyCount } from '../generator';

const MADE_UP_ROWS = 100;

export interface RowSources {
  fiddle: Fiddle;
  /** With its usage, so that made-up rows suit the script. */
  validation: Validation;
  /** What each table's format has made of its messages. */
  messageRows: Record<string, Change[]>;
}

/** What a script cannot do as the run did. A doubt is about the final rows; a note is not. */
export interface Remarks {
  doubts: Set<string>;
  notes: Set<string>;
}

function inOwnOrder(rows: InputRow[]): InputRow[] {
  let order = -Number.MAX_VALUE;
  return rows
    .map((row) => ({ row, order: (order = row.order ?? order) }))
    .sort((a, b) => a.order - b.order)
    .map(({ row }) => row);
}

/** The rows that the table starts with. Throws a TableDataError. */
export function ownRows(
  table: Table,
  isWritten: boolean,
  sources: RowSources,
  { doubts, notes }: Remarks,
): Change[] {
  const { fiddle, validation, messageRows } = sources;
  const { name } = table;
  if (Object.hasOwn(messageRows, name)) return messageRows[name] ?? [];
  if (Object.hasOwn(fiddle.data, name)) {
    const rows = inOwnOrder(readTableData(fiddle.data[name] ?? '', table));
    if (table.watermark && new Set(rows.map(({ partition }) => partition)).size > 1) {
      doubts.add(`${name} has a watermark for each partition in the fiddle, and only one here.`);
    }
    const blank = dataColumns(table).filter(
      ({ origin }, at) => origin === 'metadata' && rows.some(({ values }) => values[at] === null),
    );
    for (const column of blank)
      doubts.add(
        `${column.name} of ${name} is metadata. Where the data leaves it out, it is NULL here.`,
      );
    return rows;
  }
  if (isWritten) return [];
  if (table.connector === null) {
    notes.add(`${name} is empty, as in the fiddle. The rows of a live stream are not exported.`);
    return [];
  }
  const { tables, usage = { expressions: [], written: [] } } = validation;
  const neighbour = tables.find((other) => other !== table && commonAddress(table, other));
  if (neighbour)
    doubts.add(
      `${name} does not get the rows of ${neighbour.name}, although they share a topic or path.`,
    );
  const rowAt = createRowGenerator({ table, tables, usage });
  const length = Math.min(keyCount({ table, tables, usage }) ?? Infinity, MADE_UP_ROWS);
  doubts.add(
    `${name} has no rows of its own, so it gets ${counted(length, 'made-up row')} here. A run may make others, or more.`,
  );
  return Array.from({ length }, (_, index) => ({ kind: '+I', values: rowAt(index) }));
}

function positionsOf(names: string[], table: Table): number[] {
  return names.map((name) => dataColumns(table).findIndex((column) => column.name === name));
}

export function isInTimeOrder(rows: readonly Change[], table: Table): boolean {
  const [time = -1] = positionsOf(table.watermark ? [table.watermark.column] : [], table);
  return (
    time >= 0 &&
    rows.every((row, at) => (rows[at - 1]?.values[time] ?? '') <= (row.values[time] ?? ''))
  );
}

/** SQL can only list inserts. Tells which to list, and whether they are versions of their keys. */
export function asInserts(
  rows: Change[],
  table: Table,
  isJoinedAsOf: boolean,
  remarks: Remarks,
): { rows: Change[]; versioned: boolean } {
  const key = insertsReplace(table) ? positionsOf(table.primaryKey, table) : [];
  const final = new ChangelogTable(key);
  for (const row of rows) final.apply(row);
  const changes = final.size < rows.length;
  const hasVersions = table.watermark !== null && key.length > 0;
  if (hasVersions && (changes || isJoinedAsOf)) {
    if (rows.some(({ kind }) => kind === '-D'))
      remarks.doubts.add(
        `The deletions of ${table.name} cannot be written in SQL, and are left out.`,
      );
    if (changes && !isInTimeOrder(rows, table)) {
      remarks.doubts.add(
        `A key of ${table.name} keeps its row with the latest time here, and the last to arrive in the fiddle.`,
      );
    }
    return { rows: rows.filter(({ kind }) => kind.startsWith('+')), versioned: true };
  }
  if (!changes) return { rows, versioned: false };
  const remark = `${table.name} has only the rows that are left after its updates and deletions.`;
  (table.watermark ? remarks.doubts : remarks.notes).add(remark);
  return { rows: final.rows().map(({ values }) => ({ kind: '+I', values })), versioned: false };
}
