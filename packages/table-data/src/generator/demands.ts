import type { Usage } from '@streamfiddle/core/validation';
import type { Table } from '@streamfiddle/core/tables';
import { isNumeric, typeOf } from '../cells/data-type';
import {
  readComparisons,
  readEqualities,
  type ColumnReference,
  type Comparison,
} from './comparisons';
import { readConversions, type Conversion } from './conversions';

/** What a script's usage asks of each column. */
export interface Demands {
  equalities: [ColumnReference, ColumnReference][];
  /** Whether the script inserts into the table, which then needs no generated rows. */
  writes(table: Table): boolean;
  comparisons(table: Table, name: string): Comparison[];
  conversion(table: Table, name: string): Conversion | undefined;
}

export function refersTo(reference: ColumnReference, table: Table, name: string): boolean {
  return reference.name === name && reference.table === table.name;
}

function conversionsOf(table: Table, { expressions }: Usage): Map<string, Conversion> {
  const formulas = table.columns.flatMap(({ formula }) => formula ?? []);
  const conversions = new Map([
    ...readConversions(expressions, table.name),
    ...readConversions(formulas, table.name),
  ]);
  // The planner casts times and numbers by itself, which says nothing about their values.
  for (const column of table.columns) {
    const type = typeOf(column);
    if (type.kind !== 'STRING' && !isNumeric(type)) conversions.delete(column.name);
  }
  return conversions;
}

export function readDemands(usage: Usage, tables: Table[]): Demands {
  const formulas = tables.flatMap(({ columns }) => columns.flatMap(({ formula }) => formula ?? []));
  const comparisons = readComparisons([...formulas, ...usage.expressions]);
  const conversions = new Map<string, Map<string, Conversion>>();
  return {
    equalities: readEqualities(usage.expressions),
    writes: ({ name }) => usage.written.includes(name),
    comparisons: (table, name) => comparisons.filter(({ column }) => refersTo(column, table, name)),
    conversion(table, name) {
      const known = conversions.get(table.name) ?? conversionsOf(table, usage);
      conversions.set(table.name, known);
      return known.get(name);
    },
  };
}
