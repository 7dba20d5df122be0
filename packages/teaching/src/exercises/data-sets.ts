import { readCsv, writeCsv } from '@streamfiddle/table-data/cells';
import type { Exercise, TableData } from './exercise';

export function hiddenDataSets({ data, hiddenData }: Exercise): TableData[] {
  return hiddenData.map((set) => ({ ...data, ...set }));
}

/** Where the rows that are kept begin and end, given how many there are. */
type Cut = (rows: number) => [start: number, end: number];

/** No rows at all comes last, since queries that otherwise agree can differ on that. */
const CUTS: Cut[] = [
  (rows) => [0, Math.ceil(rows / 2)],
  (rows) => [0, rows - 1],
  () => [0, 1],
  (rows) => [Math.floor(rows / 2), rows],
  (rows) => [rows - 1, rows],
  () => [0, 0],
];

function keepRows(csv: string, cut: Cut): string {
  const { header, rows } = readCsv(csv);
  const [start, end] = cut(rows.length);
  // Without its beginning, a changelog could retract a row that never came.
  const changes = header.some((name) => name.trim().toLowerCase() === '_kind');
  return writeCsv(header, rows.slice(changes ? 0 : start, end));
}

/** Parts of the visible data that can stand in for hidden data, best first. */
export function shortenedDataSets({ data }: Exercise): TableData[] {
  const tables = Object.entries(data);
  if (tables.length === 0) return [];
  return CUTS.map((cut) =>
    Object.fromEntries(tables.map(([name, csv]) => [name, keepRows(csv, cut)])),
  );
}
