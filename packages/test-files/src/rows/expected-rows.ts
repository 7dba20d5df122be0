import type { ResultState } from '@streamfiddle/core/runs';
import { changeKindSchema, type Change, type Column, type Table } from '@streamfiddle/core/tables';
import {
  findName,
  quoted,
  readCsv,
  typeOf,
  writeCsv,
  type Sheet,
} from '@streamfiddle/table-data/cells';
import { optionsForTable } from '@streamfiddle/table-data/reading';
import type { RowReading } from '../format/test-file';
import { cellMisfit } from './cell-identity';
import {
  importedRows,
  malformedRows,
  plainSheet,
  type Importer,
  type WrittenRows,
} from './written-rows';

export interface ExpectedRows {
  /** The result's columns that it speaks of, by position. */
  positions: number[];
  /** The header's names that the result does not have. */
  unknown: string[];
  /** For a table, each is an insert. */
  changes: Change[];
  notes: string[];
}

export interface ExpectedShape {
  columns: Column[];
  isChangelog: boolean;
}

function asTable(columns: Column[]): Table {
  const own = columns.map((column) => ({
    ...column,
    origin: 'physical' as const,
    expression: null,
  }));
  return { name: '', kind: 'view', connector: null, columns: own, primaryKey: [], watermark: null };
}

/** Where each column of the header is in the result, or -1. The kinds' column is null. */
function positionsOf(header: string[], { columns, isChangelog }: ExpectedShape): (number | null)[] {
  const names = columns.map(({ name }) => name);
  const isUnnamed =
    header.length === names.length + Number(isChangelog) &&
    header.every((name, at) => name === `column_${at + 1}`);
  const positions = header.map((name, at) =>
    isUnnamed ? at - Number(isChangelog) : findName(names, name),
  );
  if (!isChangelog) return positions;
  // `streamfiddle run` heads it with op.
  const named = header.findIndex((name) => name.trim().toLowerCase() === '_kind');
  const kinds = named === -1 && positions[0] === -1 ? 0 : named;
  return positions.map((position, at) => (at === kinds ? null : position));
}

function fitsTypes({ header, rows }: Sheet, shape: ExpectedShape): boolean {
  return positionsOf(header, shape).every((position, at) => {
    if (position === null) return rows.every((row) => changeKindSchema.safeParse(row[at]).success);
    const column = shape.columns[position];
    return column && rows.every((row) => cellMisfit(row[at] ?? null, typeOf(column)) === null);
  });
}

/** The CSV of an expectation that this result meets. By default it has every column. */
export function rowsAsExpected(
  { columns, changelog, table }: ResultState,
  isChangelog: boolean,
  positions = [...columns.keys()],
): string {
  const chosen = <Item>(items: Item[]): Item[] => positions.map((at) => items[at] as Item);
  const names = chosen(columns).map(({ name }) => name);
  return isChangelog
    ? writeCsv(
        ['_kind', ...names],
        changelog.map(({ kind, values }) => [kind, ...chosen(values)]),
      )
    : writeCsv(
        names,
        table.rows().map(({ values }) => chosen(values)),
      );
}

/** Reads an expectation for the result that it is about. Throws Malformed. */
export async function readExpectedRows(
  written: WrittenRows,
  shape: ExpectedShape,
  { dates, decimal }: RowReading,
  importer: Importer,
): Promise<ExpectedRows> {
  let sheet: Sheet | null = plainSheet(written);
  let notes: string[] = [];
  if (sheet?.header.length === 0) {
    return { positions: [...shape.columns.keys()], unknown: [], changes: [], notes };
  }
  if (!sheet || !fitsTypes(sheet, shape)) {
    const options = {
      dates,
      decimal,
      rows: 'all',
      ...optionsForTable(asTable(shape.columns)),
    } as const;
    const imported = await importedRows(written, options, importer);
    sheet = readCsv(imported.csv);
    ({ notes } = imported);
  }
  const { header, rows } = sheet;
  const all = positionsOf(header, shape);
  const twice = header.find((_, at) => all[at] !== -1 && all.indexOf(all[at] ?? null) !== at);
  if (twice !== undefined) throw malformedRows(written, `The header names ${twice} twice.`);
  const kinds = all.indexOf(null);
  if (shape.isChangelog && kinds === -1) {
    throw malformedRows(
      written,
      'A changelog needs a _kind column, with +I, -U, +U or -D in each row.',
    );
  }
  const changes = rows.map((cells, row): Change => {
    const cell = kinds === -1 ? '+I' : (cells[kinds] ?? '');
    const { data: kind } = changeKindSchema.safeParse(cell.toUpperCase());
    if (kind) return { kind, values: cells.filter((_, at) => at !== kinds) };
    throw malformedRows(
      written,
      `Row ${row + 1}: ${quoted(cell)} is not a change kind. Use +I, -U, +U or -D.`,
    );
  });
  return {
    positions: all.filter((position) => position !== null),
    unknown: header.filter((_, at) => all[at] === -1),
    changes,
    notes,
  };
}
