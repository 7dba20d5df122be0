import { dataColumns } from '../cells/header';
import { createRowGenerator } from './row-generator';

export const UNUSED = { expressions: [], written: [] };

export function generate(table, { tables = [table], usage = UNUSED, length = 100 } = {}) {
  const rowAt = createRowGenerator({ table, tables, usage });
  const names = dataColumns(table).map(({ name }) => name);
  return Array.from({ length }, (_, index) =>
    Object.fromEntries(rowAt(index).map((cell, at) => [names[at], cell])),
  );
}

export const distinct = (rows, name) => new Set(rows.map((row) => row[name]));
