import Papa from 'papaparse';
import type { Exercise, TableData } from './exercise';

export function hiddenDataSets({ data, hiddenData }: Exercise): TableData[] {
  return hiddenData.map((set) => ({ ...data, ...set }));
}

/** Cuts the text itself, since writing it anew would confuse NULL with the empty string. */
function keepRows(csv: string, kept: (rows: number) => number): string {
  const text = csv.replace(/^\uFEFF/, '');
  const ends: number[] = [];
  Papa.parse(text, {
    delimiter: ',',
    skipEmptyLines: true,
    step: ({ meta }) => ends.push(meta.cursor),
  });
  return text.slice(0, ends[Math.max(kept(ends.length - 1), 0)]);
}

/**
 * Stand-ins for hidden data where an exercise brings none, best first. Each is a beginning of the
 * visible data, since a beginning of any valid changelog is valid too.
 */
export function shortenedDataSets({ data }: Exercise): TableData[] {
  const tables = Object.entries(data);
  if (tables.length === 0) return [];
  const cuts = [
    (rows: number) => Math.ceil(rows / 2),
    (rows: number) => rows - 1,
    () => 1,
    () => 0,
  ];
  return cuts.map((cut) =>
    Object.fromEntries(tables.map(([name, csv]) => [name, keepRows(csv, cut)])),
  );
}
