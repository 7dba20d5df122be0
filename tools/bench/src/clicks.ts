/** The fiddle that people press Run on: a window over table data, one row a second. */

const WATERMARK = `WATERMARK FOR ts AS ts - INTERVAL '2' SECOND`;

export function clicks(count: number): { schema: string; data: { clicks: string } } {
  const timeOf = (second: number): string =>
    new Date(Date.UTC(2024, 0, 1, 10, 0, second)).toISOString().slice(0, 19).replace('T', ' ');
  const rows = Array.from({ length: count }, (_, n) => `${n},${timeOf(n)}`);
  return {
    schema: `CREATE TABLE clicks (n INT, ts TIMESTAMP(3), ${WATERMARK})`,
    data: { clicks: ['n,ts', ...rows].join('\n') },
  };
}

/** The same rows, from the one source that the stock gateway has. */
export function generatedClicks(count: number): string {
  return `CREATE TABLE clicks (
  n INT, ts AS TIMESTAMPADD(SECOND, n, TIMESTAMP '2024-01-01 10:00:00.000'), ${WATERMARK}
) WITH ('connector' = 'datagen', 'number-of-rows' = '${count}',
  'fields.n.kind' = 'sequence', 'fields.n.start' = '0', 'fields.n.end' = '${count - 1}')`;
}

/** Each salt gives SQL that is new to Flink. */
export function windowTotals(salt: number): string {
  return `SELECT window_start, SUM(n + ${salt}) AS total FROM TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND) GROUP BY window_start, window_end`;
}
