import type { Table } from '@streamfiddle/core/tables';
import {
  dataColumns,
  readTableData,
  TableDataError,
  writeCsv,
} from '@streamfiddle/table-data/cells';
import { fitToTable, optionsForTable } from '@streamfiddle/table-data/reading';
import { Malformed } from '../format/place';
import { placeWithin, type RowReading } from '../format/test-file';
import {
  importedRows,
  malformedRows,
  plainSheet,
  type Importer,
  type WrittenRows,
} from './written-rows';

export function noRows(table: Table | undefined): string {
  return table
    ? writeCsv(
        dataColumns(table).map(({ name }) => name),
        [],
      )
    : '';
}

function problemOf(csv: string, table: Table | undefined): TableDataError | null {
  try {
    if (table) readTableData(csv, table);
    return null;
  } catch (error) {
    if (error instanceof TableDataError) return error;
    throw error;
  }
}

function malformedAt(written: WrittenRows, { row, message }: TableDataError): Malformed {
  if ('file' in written.source) return malformedRows(written, message);
  const lines = written.source.text.split('\n');
  const filled = lines.flatMap((line, at) => (line.trim() === '' ? [] : [at + 1]));
  return new Malformed({ place: placeWithin(written.source, filled[row] ?? 1), message });
}

/**
 * A table's given rows as table data, and what was assumed on the way. The table is undefined
 * where the script fails before it is declared. Throws Malformed.
 */
export async function readGivenRows(
  written: WrittenRows,
  table: Table | undefined,
  { dates, decimal, allRows }: RowReading,
  importer: Importer,
): Promise<{ csv: string; notes: string[] }> {
  const isInline = 'text' in written.source;
  const plain = plainSheet(written);
  if (plain?.csv.trim() === '') return { csv: noRows(table), notes: [] };
  const saysHow = dates !== undefined || decimal === 'comma';
  if (plain && isInline && !saysHow && !problemOf(plain.csv, table))
    return { csv: plain.csv, notes: [] };

  const rows = isInline || allRows ? 'all' : undefined;
  const options = { dates, decimal, rows, ...(table && optionsForTable(table)) } as const;
  const { csv, notes } = await importedRows(written, options, importer);
  if (!table) return { csv, notes };
  const fit = fitToTable(csv, table);
  // An export has columns that the job does not read. In rows that were typed, it is a slip.
  const isSlip = fit.unknown.length > 0 && (isInline || fit.missing.length > 0);
  const problem = problemOf(isSlip ? csv : fit.csv, table);
  if (problem) throw malformedAt(written, problem);
  if (fit.unknown.length > 0)
    notes.push(`Left out ${fit.unknown.join(', ')}, which ${table.name} does not declare.`);
  return { csv: fit.csv, notes };
}
