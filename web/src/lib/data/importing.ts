import { codeTokens } from '@streamfiddle/sql';
import { sqlName } from '@streamfiddle/table-data/cells';
import type { ImportedTable, ImportOptions } from '@streamfiddle/table-data/imports';
import { importQuery } from '@streamfiddle/table-data/reading';
import { api } from '$lib/api/client';

/** The grid marks bad cells, so the page never asks for a column of text in their place. */
export function requestImport(
  file: Blob,
  options: ImportOptions = {},
  signal?: AbortSignal,
): Promise<ImportedTable> {
  return api.post(`/api/imports?${importQuery({ ...options, badCells: 'mark' })}`, file, {
    signal,
  });
}

export function tableNameFor(fileName: string, taken: readonly string[]): string {
  const stem = sqlName(fileName.replace(/\.[^.]*$/, ''))
    .replace(/^(?=\d|$)/, 'data_')
    .replace(/_$/, '');
  let name = stem;
  for (let copy = 2; taken.includes(name); copy++) name = `${stem}_${copy}`;
  return name;
}

export function withStatement(script: string, statement: string): string {
  const last = codeTokens(script).at(-1);
  const ended =
    last && last.text !== ';' ? `${script.slice(0, last.to)};${script.slice(last.to)}` : script;
  const gap = ended.trim() === '' ? '' : ended.endsWith('\n') ? '\n' : '\n\n';
  return `${ended}${gap}${statement}\n`;
}
