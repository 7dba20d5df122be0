import {
  connectorTraits,
  type InputRow,
  type Table,
  type TableColumn,
} from '@streamfiddle/core/tables';
import { dataColumns, typeOf } from '@streamfiddle/table-data/cells';
import { eventTime } from '@streamfiddle/table-data/generator';
import { ROWTIME } from '../script/rowtime';

type Stamp = (row: InputRow, offset: number) => string;

function stampFor(column: TableColumn, { connector }: Table, topic: string): Stamp | null {
  const { origin, expression: key } = column;
  const { kind } = typeOf(column);
  if (origin !== 'metadata') return null;
  if (
    (key === ROWTIME || key === 'timestamp') &&
    (kind === 'TIMESTAMP' || kind === 'TIMESTAMP_LTZ')
  ) {
    const zone = kind === 'TIMESTAMP_LTZ' ? 'Z' : '';
    return (_, offset) => new Date(eventTime(offset)).toISOString().replace('Z', zone);
  }
  if (!connectorTraits(connector).offsets || !['INT', 'BIGINT', 'STRING'].includes(kind))
    return null;
  if (key === 'offset') return (_, offset) => String(offset);
  if (key === 'partition') return ({ partition }) => /^\d{1,9}$/.exec(partition ?? '')?.[0] ?? '0';
  return key === 'topic' && kind === 'STRING' ? () => topic : null;
}

/**
 * Fills in the metadata that a broker gives each record, where a row has none. The times are a
 * second apart, and repeat from run to run.
 */
export function withRecordMetadata(
  rows: InputRow[],
  table: Table,
  topic: string,
  firstOffset: number,
): InputRow[] {
  const stamps = dataColumns(table).map((column) => stampFor(column, table, topic));
  if (stamps.every((stamp) => stamp === null)) return rows;
  return rows.map((row, index) => ({
    ...row,
    values: row.values.map((value, at) => value ?? stamps[at]?.(row, firstOffset + index) ?? null),
  }));
}
