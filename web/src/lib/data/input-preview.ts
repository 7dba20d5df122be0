import { messagesByTable, type Fiddle } from '@streamfiddle/core/fiddles';
import type { Cell } from '@streamfiddle/core/tables';
import { readCsv } from '@streamfiddle/table-data/cells';
import { count } from '$lib/ui/format';

/** The start of one table's data or messages, as it is written. */
export interface InputPreview {
  name: string;
  /** Such as "9 rows". */
  label: string;
  columns: { name: string }[];
  rows: Cell[][];
}

/** A preview is drawn whole, so it has a limit in each direction. */
const COLUMNS_SHOWN = 30;

function preview(
  name: string,
  header: string[],
  rows: Cell[][],
  noun: string,
  most: number,
): InputPreview {
  const columns = header.slice(0, COLUMNS_SHOWN).map((column) => ({ name: column }));
  return {
    name,
    label: rows.length > most ? `the first ${count(most, noun)}` : count(rows.length, noun),
    columns,
    rows: rows.slice(0, most).map((row) => columns.map((_, index) => row[index] ?? null)),
  };
}

function firstLines(text: string, most: number): string[][] {
  const lines: string[][] = [];
  for (const [line] of text.matchAll(/.+/g)) {
    if (line.trim() !== '' && lines.push([line]) === most) break;
  }
  return lines;
}

/** Reads no further than it shows, since data may be megabytes. */
export function inputPreviews(
  fiddle: Pick<Fiddle, 'data' | 'messages'>,
  most: number,
): InputPreview[] {
  return [
    ...Object.entries(fiddle.data).map(([name, csv]) => {
      const { header, rows } = readCsv(csv, most + 1);
      return preview(name, header, rows, 'row', most);
    }),
    ...messagesByTable(fiddle).map(([name, { text }]) =>
      preview(name, ['message'], firstLines(text, most + 1), 'message', most),
    ),
  ];
}
