import { hashText } from '@streamfiddle/core/fiddles';
import type { Cell } from '@streamfiddle/core/tables';
import { readCsv, type CsvSheet, type Sheet } from '@streamfiddle/table-data/cells';
import type * as Y from 'yjs';
import { wellFormed } from './shared-text';

/*
 * Table data in a shared document. The map `data` holds each table's CSV as it was seeded or
 * imported: one value, however many rows. The map `dataEdits` holds what has changed since:
 *
 *   [table, base, row]          the row's place in the order, or null once it is deleted
 *   [table, base, row, column]  the cell
 *
 * Keys are JSON. `base` is a hash of the CSV, so edits to replaced data never land on the new rows.
 * `row` is an index into the CSV, which is also that row's place until it is moved, or a random
 * string for an added row. Each key is last-writer-wins, so edits to different cells all survive,
 * an edit follows its row through a move, and two moves of one row cannot double it.
 */

export type RowId = number | string;
export type DataEdit =
  { row: RowId; place: number | null } | { row: RowId; column: string; cell: Cell };

export interface PlacedRow {
  readonly id: RowId;
  readonly place: number;
  readonly cells: Cell[];
}

export interface EditedSheet {
  readonly header: string[];
  readonly rows: PlacedRow[];
}

export function csvMap(doc: Y.Doc): Y.Map<unknown> {
  return doc.getMap('data');
}

function editMap(doc: Y.Doc): Y.Map<unknown> {
  return doc.getMap('dataEdits');
}

/** The shared types that hold table data: what to observe, or an undo manager's scope. */
export function documentDataTypes(doc: Y.Doc): Y.Map<unknown>[] {
  return [csvMap(doc), editMap(doc)];
}

export function baseCsv(doc: Y.Doc, table: string): string | null {
  const csv = csvMap(doc).get(table);
  return typeof csv === 'string' ? csv : null;
}

export function documentDataNames(doc: Y.Doc): string[] {
  return [...csvMap(doc).keys()].filter((table) => baseCsv(doc, table) !== null).sort();
}

function editKeys(doc: Y.Doc, ...start: (string | number)[]): string[] {
  const prefix = `${JSON.stringify(start).slice(0, -1)},`;
  return [...editMap(doc).keys()].filter((key) => key.startsWith(prefix));
}

/** Any editor can write anything into the document, so an entry of another shape is ignored. */
function readEdit(key: string, value: unknown): DataEdit[] {
  let row: unknown, column: unknown;
  try {
    [, , row, column] = JSON.parse(key) as unknown[];
  } catch {
    return [];
  }
  if (typeof row !== 'string' && typeof row !== 'number') return [];
  if (typeof column === 'string') {
    return value === null || typeof value === 'string' ? [{ row, column, cell: value }] : [];
  }
  const isPlace = value === null || (typeof value === 'number' && Number.isFinite(value));
  return isPlace ? [{ row, place: value }] : [];
}

/** Tells which tables have edits, from one pass over all of them. */
export function editedTables(doc: Y.Doc): (table: string) => boolean {
  const names = new Set(
    [...editMap(doc).keys()].map((key) => /^\[("(?:[^"\\]|\\.)*"),/.exec(key)?.[1]),
  );
  return (table) => names.has(JSON.stringify(table));
}

export function hasEdits(doc: Y.Doc, table: string): boolean {
  return editKeys(doc, table).length > 0;
}

export function readEdits(doc: Y.Doc, table: string, base: number): DataEdit[] {
  return editKeys(doc, table, base).flatMap((key) => readEdit(key, editMap(doc).get(key)));
}

export function writeEdits(doc: Y.Doc, table: string, base: number, edits: DataEdit[]): void {
  for (const edit of edits) {
    if ('place' in edit) editMap(doc).set(JSON.stringify([table, base, edit.row]), edit.place);
    else
      editMap(doc).set(
        JSON.stringify([table, base, edit.row, edit.column]),
        edit.cell && wellFormed(edit.cell),
      );
  }
}

function inOrder(a: PlacedRow, b: PlacedRow): number {
  return a.place - b.place || (String(a.id) < String(b.id) ? -1 : 1);
}

/** The same on every peer, whatever order the edits arrived in; a later edit in the list wins. */
export function applyEdits(base: Sheet, edits: DataEdit[]): EditedSheet {
  const places = new Map<RowId, number | null>();
  const cellEdits = new Map<RowId, Map<string, Cell>>();
  const filled = new Set<string>();
  for (const edit of edits) {
    if ('place' in edit) {
      places.set(edit.row, edit.place);
      continue;
    }
    const cells = cellEdits.get(edit.row) ?? new Map<string, Cell>();
    cellEdits.set(edit.row, cells.set(edit.column, edit.cell));
    if (edit.cell !== null) filled.add(edit.column);
  }
  const added = [...filled].filter((column) => !base.header.includes(column)).sort();
  const header = [...base.header, ...added];
  const rows: PlacedRow[] = [];
  const addRow = (id: RowId, place: number | null, written: Cell[]): void => {
    if (place === null) return;
    const edited = cellEdits.get(id);
    if (!edited && written.length === header.length) {
      rows.push({ id, place, cells: written });
      return;
    }
    const cells = header.map((column, i) => {
      const cell = edited?.get(column);
      return cell !== undefined ? cell : i < base.header.length ? (written[i] ?? null) : null;
    });
    rows.push({ id, place, cells: [...cells, ...written.slice(base.header.length)] });
  };
  base.rows.forEach((cells, id) => {
    const place = places.get(id);
    addRow(id, place === undefined ? id : place, cells);
  });
  for (const [id, place] of places) if (typeof id === 'string') addRow(id, place, []);
  return { header, rows: places.size > 0 ? rows.sort(inOrder) : rows };
}

/** A table's CSV, taken apart once for as long as it stays the same. */
export interface BaseSheet extends CsvSheet {
  csv: string;
  hash: number;
}

export function readBase(csv: string): BaseSheet {
  return { ...readCsv(csv), csv, hash: hashText(csv) };
}

/** Replaces one table's data, or removes it. */
export function writeDocumentTable(doc: Y.Doc, table: string, csv: string | null): void {
  doc.transact(() => {
    for (const key of editKeys(doc, table)) editMap(doc).delete(key);
    if (csv === null) csvMap(doc).delete(table);
    else if (baseCsv(doc, table) !== csv) csvMap(doc).set(table, wellFormed(csv));
  });
}
