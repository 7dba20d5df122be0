import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import { FlinkPool, type FlinkJob, type Move } from '@streamfiddle/flink-pool';
import { engineTools, scratchFolder } from '@streamfiddle/testing';
import { markdownTable, median, timed, times } from './figures';

const WARM_ROUNDS = 1;
const ROUNDS = 5;
/** Release 0.1.0 traced 500. Fewer keep the state small, which favours it. */
const CHECKPOINTED_STEPS = 200;
const STEPS = 5000;
/** A step's time is the mean of so many around it. */
const NEIGHBOURS = 50;

const TABLES = ['orders', 'payments'].map(
  (name) => `CREATE TABLE ${name} (id INT, k STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)`,
);

/** The join keeps every row, so its state grows with each step. */
const QUERIES = {
  tumble: `SELECT k, window_end, SUM(id) FROM TABLE(TUMBLE(TABLE orders, DESCRIPTOR(ts), INTERVAL '1' MINUTE))
    GROUP BY k, window_start, window_end`,
  'join, group by': `SELECT o.k, COUNT(p.id) FROM orders o LEFT JOIN payments p ON o.id = p.id GROUP BY o.k`,
};

type RowMove = Extract<Move, { feed: string; rows: unknown }>;

function movesOf({ description: { feeds } }: FlinkJob, count: number): RowMove[] {
  return Array.from({ length: count }, (_, step) => {
    const id = Math.floor(step / feeds.length);
    const time = new Date(Date.UTC(2024, 0, 1, 0, 0, id)).toISOString().slice(0, 19);
    const values = [String(id), `k${id % 10}`, time.replace('T', ' ')];
    const feed = feeds[step % feeds.length]?.id ?? '';
    return { feed, rows: [{ kind: '+I', values, partition: '' }] };
  });
}

async function withJob<Value>(
  pool: FlinkPool,
  sql: string,
  recordedBytes: number,
  measure: (job: FlinkJob) => Promise<Value>,
): Promise<Value> {
  const session = await pool.lease(new AbortController().signal);
  session.bindTablesWith(() => ({ provider: 'WORKER', kinds: ['+I'], bounded: false }));
  try {
    for (const table of TABLES) await session.execute(table);
    const { job } = await session.execute(sql, {
      'table.optimizer.agg-phase-strategy': 'ONE_PHASE',
    });
    if (!job) throw new Error('The query made no job.');
    await job.start(() => undefined, DEFAULT_LIMITS.changelogBytes, false, recordedBytes);
    await job.settle();
    return await measure(job);
  } finally {
    await session.close();
  }
}

/** Without probes, as it was. */
async function byCheckpoint(job: FlinkJob): Promise<number> {
  // Flink turns checkpoints down until it has heard that every task runs.
  while (!(await job.checkpoint().catch(() => null)));
  const elapsed = await timed(async () => {
    for (const { feed, rows } of movesOf(job, CHECKPOINTED_STEPS)) {
      await job.push(feed, rows);
      await job.checkpoint();
    }
  });
  return elapsed / CHECKPOINTED_STEPS;
}

/** The time of a step in each request. */
async function byDraining(job: FlinkJob): Promise<number[]> {
  const steps = movesOf(job, STEPS + NEIGHBOURS / 2).map((move) => [move]);
  const step = (some: Move[][]): Promise<void> =>
    job.step(some, ({ probes }) => {
      if (!probes) throw new Error('The recording is full.');
    });
  await step(steps.splice(0, NEIGHBOURS / 2));
  const costs: number[] = [];
  while (steps.length > 0)
    costs.push((await timed(() => step(steps.splice(0, NEIGHBOURS)))) / NEIGHBOURS);
  return costs;
}

async function rowOf(pool: FlinkPool, name: string, sql: string): Promise<string[]> {
  const rounds: Record<'old' | 'mean' | 'early' | 'late', number>[] = [];
  for (let round = -WARM_ROUNDS; round < ROUNDS; round++) {
    const old = await withJob(pool, sql, 0, byCheckpoint);
    const costs = await withJob(pool, sql, DEFAULT_LIMITS.recordingBytes, byDraining);
    const mean = costs.reduce((sum, cost) => sum + cost) / costs.length;
    if (round >= 0) rounds.push({ old, mean, early: costs[0] ?? NaN, late: costs.at(-1) ?? NaN });
  }
  const [old = NaN, mean = NaN, early = NaN, late = NaN] = (
    ['old', 'mean', 'early', 'late'] as const
  ).map((figure) => median(rounds.map((round) => round[figure])));
  const [a, b, c, d] = [old, mean, early, late].map((cost) => `${cost.toFixed(2)} ms`);
  return [name, a, b, times(old / mean), c, d, times(late / early)].map(String);
}

/** One step as the worker sees it, on one engine: with probes and state, and by a checkpoint. */
export async function benchSteps(): Promise<string> {
  const home = scratchFolder();
  const pool = new FlinkPool({
    ...(await engineTools()),
    home: home.path,
    logger: { info: () => undefined, error: console.error },
    heapMegabytes: 1024,
    slots: 8,
    planningSeconds: DEFAULT_LIMITS.planningSeconds,
    stopSeconds: DEFAULT_LIMITS.stopSeconds,
    hangSeconds: DEFAULT_LIMITS.engineHangSeconds,
  });
  try {
    const rows: string[][] = [];
    for (const [name, sql] of Object.entries(QUERIES)) rows.push(await rowOf(pool, name, sql));
    const header = ['A step of', 'By checkpoint', 'With probes', 'Faster by (at least 5x)'];
    return markdownTable([...header, '50th', '5,000th', 'Slower by (at most 2x)'], rows);
  } finally {
    await pool.close();
    home.remove();
  }
}
