import type { Mode } from '@streamfiddle/core/fiddles';

export interface Workload {
  schema: string;
  query: string;
  mode: Mode;
  /** The length of the changelog, which every way of running must deliver. */
  rows: number;
}

/** `salt` goes into names and constants, so no plan and no generated class has been seen before. */
type Shape = (table: string, salt: number) => Omit<Workload, 'schema'>;

export const SHAPES = {
  filter: (table, salt) => ({
    query: `SELECT id, id + ${salt} AS shifted FROM ${table} WHERE MOD(id, 2) = 0`,
    mode: 'streaming',
    rows: 100,
  }),
  'group by': (table, salt) => ({
    query: `SELECT MOD(id, 10) AS k, COUNT(*) AS n, SUM(id + ${salt}) AS total FROM ${table} GROUP BY MOD(id, 10)`,
    mode: 'streaming',
    rows: 390,
  }),
  tumble: (table, salt) => ({
    query: `SELECT window_start, COUNT(*) AS n, SUM(id + ${salt}) AS total
      FROM TABLE(TUMBLE(TABLE ${table}, DESCRIPTOR(ts), INTERVAL '30' SECOND))
      GROUP BY window_start, window_end`,
    mode: 'streaming',
    rows: 7,
  }),
  join: (table, salt) => ({
    query: `SELECT a.id, b.id + ${salt} AS shifted FROM ${table} a JOIN ${table} b ON a.id = b.id + 1`,
    mode: 'streaming',
    rows: 199,
  }),
  'batch sort': (table, salt) => ({
    query: `SELECT id, id + ${salt} AS shifted FROM ${table} ORDER BY id DESC`,
    mode: 'batch',
    rows: 200,
  }),
} satisfies Record<string, Shape>;

export type ShapeName = keyof typeof SHAPES;
export const SHAPE_NAMES = Object.keys(SHAPES) as ShapeName[];

/** Gives each workload SQL that no earlier one had. */
export function createWorkloads(): (shape: ShapeName) => Workload {
  let salt = 1000;
  return (shape) => {
    const table = `numbers_${++salt}`;
    const schema = `CREATE TABLE ${table} (
      id INT,
      ts AS TIMESTAMPADD(SECOND, id, TIMESTAMP '2024-01-01 00:00:00.000'),
      WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
    ) WITH ('connector' = 'datagen', 'number-of-rows' = '200',
      'fields.id.kind' = 'sequence', 'fields.id.start' = '1', 'fields.id.end' = '200')`;
    return { schema, ...SHAPES[shape](table, salt) };
  };
}
