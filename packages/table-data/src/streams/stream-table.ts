import { connectorTraits, type Table } from '@streamfiddle/core/tables';
import { quoteIdentifier } from '@streamfiddle/sql';

/** The tables that can be a room's stream, likeliest first: by event time, generator and place. */
export function streamTables(tables: readonly Table[]): Table[] {
  const storage = ({ connector }: Table): string => connectorTraits(connector).storage;
  const generates = (table: Table): number => Number(storage(table) === 'generator');
  return tables
    .filter((table) => table.kind === 'table' && storage(table) !== 'nowhere')
    .sort(
      (a, b) =>
        Number(b.watermark !== null) - Number(a.watermark !== null) ||
        generates(b) - generates(a) ||
        (a.span?.from ?? 0) - (b.span?.from ?? 0),
    );
}

/** The table's name in SQL, whichever catalog and database are in use. */
export function tablePath({ name }: Table): string {
  const parts = name.split('.');
  const path = [
    ...['default_catalog', 'default_database'].slice(0, Math.max(0, 3 - parts.length)),
    ...parts,
  ];
  return path.map(quoteIdentifier).join('.');
}
