import { unlessAborted } from '@streamfiddle/core/async';
import type { GatewaySession } from './gateway-session';
import type { FedRow, Settings } from './protocol';

const TABLES = [
  `CREATE TABLE fed (id INT, k STRING, ts TIMESTAMP(3), amount DECIMAL(10, 2),
    WATERMARK FOR ts AS ts - INTERVAL '1' SECOND)`,
  `CREATE TABLE made (id BIGINT, k AS CAST(MOD(id, 3) AS STRING), amount AS id * 1.5,
    ts AS TIMESTAMPADD(SECOND, CAST(id AS INT), TIMESTAMP '2024-01-01 00:00:00.000'),
    WATERMARK FOR ts AS ts - INTERVAL '1' SECOND)
  WITH ('connector' = 'datagen', 'number-of-rows' = '20',
    'fields.id.kind' = 'sequence', 'fields.id.start' = '1', 'fields.id.end' = '20')`,
];

const ROWS: FedRow[] = [1, 2, 3].map((id) => ({
  kind: '+I',
  values: [String(id), 'a', `2024-01-01 00:00:${id}0`, '1.50'],
  partition: '',
}));

const MAX_ROW_CHARACTERS = 1000;
const RECORDED_CHARACTERS = 100_000;

interface WarmUp {
  /** `$t` stands for the table. */
  sql: string;
  batch?: boolean;
}

/** Each family of operators is slow the first time that the JVM meets it. The commonest come first. */
const QUERIES: WarmUp[] = [
  {
    sql: `SELECT window_start, window_end, k, COUNT(*), SUM(amount)
      FROM TABLE(TUMBLE(TABLE $t, DESCRIPTOR(ts), INTERVAL '10' SECOND))
      GROUP BY window_start, window_end, k`,
  },
  { sql: `SELECT UPPER(k), COUNT(*), AVG(amount) FROM $t WHERE id > 1 GROUP BY k` },
  { sql: `SELECT a.id, b.k FROM $t a LEFT JOIN $t b ON a.id = b.id + 1` },
  { sql: `SELECT k, SUM(amount) AS total FROM $t GROUP BY k ORDER BY total DESC`, batch: true },
  {
    sql: `INSERT INTO fed VALUES (1, 'a', TIMESTAMP '2024-01-01 00:00:00', 1.5), (2, UPPER('b'), TO_TIMESTAMP('2024-01-01 00:00:01'), 2)`,
  },
  {
    sql: `SELECT * FROM $t MATCH_RECOGNIZE (PARTITION BY k ORDER BY ts MEASURES LAST(B.id) AS id
      AFTER MATCH SKIP PAST LAST ROW PATTERN (A B) DEFINE B AS B.amount >= A.amount)`,
  },
  {
    sql: `SELECT * FROM (SELECT *, ROW_NUMBER() OVER (PARTITION BY k ORDER BY amount DESC) AS place
      FROM $t) WHERE place <= 2`,
  },
  {
    sql: `SELECT a.id, SUM(b.amount) OVER (PARTITION BY a.k ORDER BY a.ts) FROM $t a JOIN $t b
      ON a.k = b.k AND a.ts BETWEEN b.ts - INTERVAL '5' SECOND AND b.ts`,
  },
];

/** Enough for the JVM to have compiled the planner's and the cluster's busy code. */
export const WARM_UP_ROUNDS = QUERIES.length * 5;

/** Runs one small job from end to end, notes its id in `jobs`, and closes the session. */
export async function warmUp(
  session: GatewaySession,
  round: number,
  jobs: Set<string>,
): Promise<void> {
  const { sql, batch = false } = QUERIES[round % QUERIES.length] ?? { sql: 'SELECT 1' };
  const table = (round + Math.floor(round / QUERIES.length)) % 2 === 0 ? 'fed' : 'made';
  const settings: Settings = batch ? { 'execution.runtime-mode': 'batch' } : {};
  session.bindTablesWith(({ table: { options } }) =>
    options.connector
      ? { provider: 'STOCK', options }
      : { provider: 'WORKER', kinds: ['+I'], bounded: batch },
  );
  try {
    for (const definition of TABLES) await session.execute(definition);
    const { job } = await session.execute(sql.replaceAll('$t', table), settings);
    if (!job) return;
    jobs.add(job.description.id);
    await job.start(() => undefined, MAX_ROW_CHARACTERS, false, RECORDED_CHARACTERS);
    for (const { id } of job.description.feeds) {
      if (batch) await job.push(id, ROWS);
      else
        await job.step(
          ROWS.map((row) => [{ feed: id, rows: [row] }]),
          () => undefined,
        );
      await job.signal(id, { type: 'STOP' });
    }
    const { failure } = await unlessAborted(job.ended, session.lost);
    if (failure) throw new Error(`A warm-up job failed: ${JSON.stringify(failure.causes)}`);
  } finally {
    await session.close();
  }
}
