import { readCsv, writeCsv } from '../data/csv';
import type { Exercise, TableData } from './exercise';

export function hiddenDataSets({ data, hiddenData }: Exercise): TableData[] {
  return hiddenData.map((set) => ({ ...data, ...set }));
}

function keepRows(csv: string, kept: (rows: number) => number): string {
  const { header, rows } = readCsv(csv);
  return writeCsv(header, rows.slice(0, kept(rows.length)));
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
