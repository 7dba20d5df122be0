import type { Table } from '../tables/table';

const SINK_CONNECTORS = ['print', 'blackhole'];

/** The tables that can be a room's stream, likeliest first: those with event time. */
export function streamTables(tables: readonly Table[]): Table[] {
  return tables
    .filter(({ kind, connector }) => kind === 'table' && !SINK_CONNECTORS.includes(connector ?? ''))
    .sort((a, b) => Number(b.watermark !== null) - Number(a.watermark !== null));
}
