import type { Flink } from '@streamfiddle/core/fiddles';
import type { Usage } from '@streamfiddle/core/validation';
import {
  columnsIn,
  type Cell,
  type Column,
  type InputRow,
  type Table,
} from '@streamfiddle/core/tables';
import { dataColumns, matchHeader } from '../cells/header';
import { typeOf, type DataType } from '../cells/data-type';
import { readCell } from '../cells/cell';
import { readRowValues, readTableData, TableDataError } from '../cells/table-data';
import { createRandom, createRowGenerator } from '../generator';
import { datagenRanges } from './datagen-ranges';
import { payment, PAYMENT_COLUMNS } from './payments';

/** All that a stream's events depend on, besides those that editors send. */
export interface StreamSource {
  table: Table;
  tables: Table[];
  schema: string;
  /** The version that has read the schema. */
  flink?: Flink | undefined;
  /** What the schema asks of its tables. Absent in a stream that 0.1.0 began. */
  usage?: Usage;
  /** The table's own rows, which are played in place of generated ones. */
  csv: string | null;
  /** Values that a faker table gave for its `sampledColumns`, from which events are drawn. */
  samples?: { column: string; values: Cell[] }[];
}

/** The cells that an editor gave, by position; a stream fills in the others. */
export type SentCells = Record<number, Cell>;

/** A stretch of a stream, and the sent events that bear on it. */
export interface StreamStretch {
  first: number;
  last: number;
  /** How many events before `first` were sent. */
  sentBefore: number;
  sent: Map<number, SentCells>;
}

/**
 * A stream's events are worked out from their numbers, so every worker has the same ones and no
 * history has to be stored but the events that were sent.
 */
export interface StreamRows {
  /** How many rows the table has of its own; null for an endless stream. */
  readonly length: number | null;
  read(stretch: StreamStretch): InputRow[];
  /** Throws a TableDataError for an event that the table cannot take. */
  checkSent(values: unknown[] | Record<string, unknown>): SentCells;
}

function firstThatFits(spellings: string[] | undefined, type: DataType): Cell | undefined {
  for (const spelling of spellings ?? []) {
    const reading = readCell(spelling, type);
    if ('value' in reading) return reading.value;
  }
  return undefined;
}

/** A table with the columns of a payment gets payments, fraud included. */
function createGenerator({
  table,
  tables,
  usage = { expressions: [], written: [] },
  samples,
}: StreamSource): (index: number) => Cell[] {
  const generic = createRowGenerator({ table, tables, usage });
  const rangeOf = datagenRanges(table);
  const columns = dataColumns(table).map((column) => ({
    name: column.name,
    type: typeOf(column),
    range: rangeOf(column),
    sampled: samples?.find((each) => each.column === column.name)?.values ?? [],
    random: createRandom(table.name, column.name),
  }));
  const pays = PAYMENT_COLUMNS.every((wanted) => columns.some(({ name }) => name === wanted));

  return (index) => {
    const paid = new Map(pays ? Object.entries(payment(index)) : []);
    let others: Cell[] | undefined;
    return columns.map(({ name, type, range, sampled, random }, position) => {
      const drawn = sampled[Math.floor(random(index) * sampled.length)];
      if (drawn === null && type.nullable) return null;
      const spellings = typeof drawn === 'string' ? [drawn] : (range?.(index) ?? paid.get(name));
      return firstThatFits(spellings, type) ?? (others ??= generic(index))[position] ?? null;
    });
  };
}

/** The columns that event time is, or is computed from. */
export function timeColumns({ watermark, columns }: Table): string[] {
  const column = columns.find(({ name }) => name === watermark?.column);
  if (column?.origin !== 'computed') return column ? [column.name] : [];
  return column.formula ? columnsIn(column.formula).flatMap(({ path }) => path.slice(0, 1)) : [];
}

/** The columns whose values are faker's own. Times are the stream's, so that they move on. */
export function sampledColumns({ table, csv }: StreamSource): Column[] {
  if (table.connector !== 'faker' || csv !== null) return [];
  const times = timeColumns(table);
  return dataColumns(table).filter(
    (column) =>
      !times.includes(column.name) && !['TIMESTAMP', 'TIMESTAMP_LTZ'].includes(typeOf(column).kind),
  );
}

export function createStreamRows(source: StreamSource): StreamRows {
  const { table, csv } = source;
  const columns = dataColumns(table);
  const own = csv === null ? undefined : readTableData(csv, table);
  const generate = own ? () => columns.map(() => null) : createGenerator(source);
  const rowOf = (values: Cell[]): InputRow => ({
    kind: '+I',
    values,
    partition: null,
    order: null,
  });

  return {
    length: own?.length ?? null,

    // A sent event takes the place of a generated one, so ids keep counting up by one. Among a
    // table's own rows it is an addition, so that none of them is lost.
    read({ first, last, sentBefore, sent }) {
      const rows: InputRow[] = [];
      let next = first - 1 - sentBefore;
      for (let number = first; number <= last; number++) {
        const cells = sent.get(number);
        const played = cells ? undefined : own?.[next++];
        rows.push(played ?? rowOf(Object.assign(generate(number - 1), cells)));
      }
      return rows;
    },

    checkSent(values) {
      const names = Array.isArray(values) ? columns.map(({ name }) => name) : Object.keys(values);
      const given = matchHeader(names, table).flatMap((each) =>
        each.role === 'value' ? [each.position] : [],
      );
      const sample = generate(0);
      const leftOut = columns.flatMap(({ name }, position) =>
        given.includes(position) ? [] : [[name, sample[position] ?? null] as const],
      );
      const cells = readRowValues(
        Array.isArray(values) ? values : { ...Object.fromEntries(leftOut), ...values },
        table,
      );
      // It would fail every rule, now and each time that one starts from before it.
      const needed = timeColumns(table);
      const timeless = columns.find(
        ({ name }, position) => cells[position] === null && needed.includes(name),
      );
      if (timeless)
        throw new TableDataError(table.name, 1, timeless.name, 'event time cannot be NULL');
      return Object.fromEntries(given.map((position) => [position, cells[position] ?? null]));
    },
  };
}
