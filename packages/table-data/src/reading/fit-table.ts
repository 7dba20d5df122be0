import type { Column, Table } from '@streamfiddle/core/tables';
import { readCsv, writeCsv } from '../cells/csv';
import { typeOf } from '../cells/data-type';
import { dataColumns, matchHeader } from '../cells/header';
import { isNested } from '../cells/nested-value';
import type { ImportOptions } from '../imports/import-schema';

/** The options travel in a URL, which Node limits to 16 kB. */
const MOST_OPTION_CHARACTERS = 12_000;

function storedNames(table: Table): string[] {
  return table.columns.filter(({ origin }) => origin === 'physical').map(({ name }) => name);
}

/** A value with parts is checked when it is used, and is the same text until then. */
function importedType(column: Column): string {
  const type = typeOf(column);
  return isNested(type) || type.kind === 'OTHER' || type.kind === 'STRING' ? 'STRING' : column.type;
}

/** The query string of POST /api/imports. */
export function importQuery(options: ImportOptions): string {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries<string | string[] | undefined>(options)) {
    for (const value of [values ?? []].flat()) query.append(name, value);
  }
  return query.toString();
}

/** What makes an import read each column as the type that the table gives it. */
export function optionsForTable(table: Table): Pick<ImportOptions, 'text' | 'type'> {
  const isMetadata = ({ origin }: { origin: string }): number => Number(origin !== 'physical');
  const columns = dataColumns(table).sort((a, b) => isMetadata(a) - isMetadata(b));
  const type = columns.map((column) => `${column.name}:${importedType(column)}`);
  if (importQuery({ type }).length <= MOST_OPTION_CHARACTERS) return { type };
  return {
    text: columns.filter((column) => typeOf(column).kind === 'STRING').map(({ name }) => name),
  };
}

export interface HeaderFit {
  /** For each column of the file, the table's name for it, or null. */
  names: (string | null)[];
  /** The file's columns that the table lacks, and the table's that the file lacks. */
  unknown: string[];
  missing: string[];
}

/** Matches an import's header to a table: by name, or by position if the file had no header. */
export function fitHeader(header: readonly string[], table: Table): HeaderFit {
  const stored = storedNames(table);
  const roles = matchHeader(header, table);
  const unknown = header.filter((_, at) => roles[at]?.role === 'unknown');
  const unnamed = header.every((name, at) => name === `column_${at + 1}`);
  if (unnamed && unknown.length > 0 && header.length === stored.length) {
    return { names: stored, unknown: [], missing: [] };
  }
  const names = roles.map((role) => {
    if (role.role === 'unknown' || role.role === 'computed') return null;
    return role.role === 'value' ? role.column.name : role.role;
  });
  return { names, unknown, missing: stored.filter((name) => !names.includes(name)) };
}

/** An import's CSV under the table's own column names, without the columns that it lacks. */
export function fitToTable(csv: string, table: Table): HeaderFit & { csv: string } {
  const { header, rows } = readCsv(csv);
  const fit = fitHeader(header, table);
  const kept = rows.map((cells) => cells.filter((_, at) => fit.names[at] !== null));
  return {
    ...fit,
    csv: writeCsv(
      fit.names.filter((name) => name !== null),
      kept,
    ),
  };
}
