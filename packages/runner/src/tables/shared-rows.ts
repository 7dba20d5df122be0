import {
  connectorTraits,
  type Cell,
  type Table,
  type TableColumn,
} from '@streamfiddle/core/tables';
import { dataColumns, typeOf } from '@streamfiddle/table-data/cells';
import { createChangeTranslator, type ChangeTranslator } from './changes';
import type { Changelog } from './connectors';

export function formatOf({ options = {} }: Table): string | undefined {
  return options['value.format'] ?? options.format;
}

/** For each column of the reader, the writer's column that it finds in a record, or -1. */
function sourcesOf(writer: Table, reader: Table): number[] {
  const byPlace = formatOf(writer) === 'csv' && formatOf(reader) === 'csv';
  const single = formatOf(writer) === 'raw' && formatOf(reader) === 'raw';
  const fieldsOf = (table: Table): string[] => {
    let place = 0;
    return dataColumns(table).map(({ origin, expression, name }: TableColumn) => {
      if (origin === 'metadata') return `metadata ${expression ?? name}`;
      return `field ${byPlace || single ? place++ : name}`;
    });
  };
  const written = fieldsOf(writer);
  return fieldsOf(reader).map((field) => written.indexOf(field));
}

export function cellMover(writer: Table, reader: Table): (values: Cell[]) => Cell[] {
  const sources = sourcesOf(writer, reader);
  return (values) => sources.map((at) => values[at] ?? null);
}

/** Whether a real reader could make something else of the records than the values written. */
export function dependsOnFormat(writer: Table, reader: Table): boolean {
  const [written, read] = [dataColumns(writer), dataColumns(reader)];
  const sources = sourcesOf(writer, reader);
  const typeDiffers = read.some((column, index) => {
    const source = written[sources[index] ?? -1];
    return source && column.origin === 'physical' && typeOf(source).kind !== typeOf(column).kind;
  });
  const widthDiffers = formatOf(reader) === 'csv' && written.length !== read.length;
  return formatOf(writer) !== formatOf(reader) || typeDiffers || widthDiffers;
}

/** Turns the changes of one table into those that another on its topic or path reads, in order. */
export function changeReader(
  writer: Table,
  reader: Table,
  reads: Changelog | null,
): ChangeTranslator {
  if (reads === 'append' && connectorTraits(reader.connector).storage === 'topic') {
    // An upsert is one more message, and a tombstone has no value to read.
    return (row) => (row.kind === '-U' || row.kind === '-D' ? [] : [{ ...row, kind: '+I' }]);
  }
  const byKey = connectorTraits(writer.connector).upserts !== 'never';
  return byKey && reader.primaryKey.length === 0
    ? createChangeTranslator(writer, 'retract')
    : (row) => [row];
}
