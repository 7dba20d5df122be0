import type { Table } from '@streamfiddle/core/tables';
import { codeTokens } from '@streamfiddle/sql';
import {
  dataColumns,
  matchHeader,
  readCsv,
  sqlName,
  writeCsv,
} from '@streamfiddle/table-data/cells';
import type { ImportedTable, ImportOptions } from '@streamfiddle/table-data/imports';
import { api } from '$lib/api/client';
import type { Workspace } from '$lib/workspace/workspace.svelte';

export function requestImport(
  file: Blob,
  options: ImportOptions = {},
  signal?: AbortSignal,
): Promise<ImportedTable> {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries(options)) {
    for (const value of [values].flat()) query.append(name, value);
  }
  return api.post(`/api/imports?${query.toString()}`, file, { signal });
}

/** A table's text columns take cells as they are written, whatever else they look like. */
export function textColumns(table: Table | undefined): string[] {
  const columns = table ? dataColumns(table) : [];
  return columns.filter(({ type }) => /^(STRING|(VAR)?CHAR)/.test(type)).map(({ name }) => name);
}

export function tableNameFor(fileName: string, taken: readonly string[]): string {
  const stem = sqlName(fileName.replace(/\.[^.]*$/, ''))
    .replace(/^(?=\d|$)/, 'data_')
    .replace(/_$/, '');
  let name = stem;
  for (let copy = 2; taken.includes(name); copy++) name = `${stem}_${copy}`;
  return name;
}

/** The header's names that the table has no column for. */
export function unknownColumns(header: string[], table: Table): string[] {
  const roles = matchHeader(header, table);
  return header.filter((_, at) => roles[at]?.role === 'unknown');
}

/** The CSV under the table's own column names, without the columns that it lacks. */
export function fitCsv(csv: string, table: Table): string {
  const { header, rows } = readCsv(csv);
  const kept = matchHeader(header, table).flatMap((role, at) => {
    if (role.role === 'unknown' || role.role === 'computed') return [];
    return [{ at, name: role.role === 'value' ? role.column.name : role.role }];
  });
  return writeCsv(
    kept.map(({ name }) => name),
    rows.map((cells) => kept.map(({ at }) => cells[at] ?? null)),
  );
}

/** Goes through the editor, so that Undo there takes it back. */
export function appendToSchema(workspace: Workspace, statement: string): void {
  const { schema } = workspace.fiddle;
  const last = codeTokens(schema).at(-1);
  const gap = schema.trim() === '' ? '' : schema.endsWith('\n') ? '\n' : '\n\n';
  const edits = [
    ...(last && last.text !== ';' ? [{ from: last.to, to: last.to, insert: ';' }] : []),
    { from: schema.length, to: schema.length, insert: `${gap}${statement}\n` },
  ];
  workspace.applyFix({ label: '', edits: edits.map((edit) => ({ ...edit, panel: 'schema' })) });
}
