import type { Mode } from '@streamfiddle/core/fiddles';

const IDS = 20;

interface Job {
  query: string;
  mode: Mode;
  /** The final table for these ids, below its header. */
  expected(ids: number[]): (string | number)[][];
}

const sum = (ids: number[]): number => ids.reduce((total, id) => total + id, 0);

function totalsBy(ids: number[], keyOf: (id: number) => number): number[][] {
  return [...new Set(ids.map(keyOf))].map((key) => [sum(ids.filter((id) => keyOf(id) === key))]);
}

const JOBS: Job[] = [
  {
    query: 'SELECT id FROM numbers WHERE MOD(id, 2) = 0',
    mode: 'streaming',
    expected: (ids) => [['id'], ...ids.filter((id) => id % 2 === 0).map((id) => [id])],
  },
  {
    query: 'SELECT MOD(id, 5) AS k, SUM(id) AS total FROM numbers GROUP BY MOD(id, 5)',
    mode: 'streaming',
    expected: (ids) => [['total'], ...totalsBy(ids, (id) => id % 5)],
  },
  {
    query: `SELECT window_start, SUM(id) AS total
      FROM TABLE(TUMBLE(TABLE numbers, DESCRIPTOR(ts), INTERVAL '10' SECOND)) GROUP BY window_start, window_end`,
    mode: 'streaming',
    expected: (ids) => [['total'], ...totalsBy(ids, (id) => Math.floor(id / 10))],
  },
  {
    query: 'SELECT a.id FROM numbers a JOIN numbers b ON a.id = b.id + 1',
    mode: 'streaming',
    expected: (ids) => [['id'], ...ids.slice(1).map((id) => [id])],
  },
  {
    query: 'SELECT id FROM numbers ORDER BY id DESC LIMIT 3',
    mode: 'batch',
    expected: (ids) => [['id'], ...ids.slice(-3).map((id) => [id])],
  },
];

export const COLUMNS = `id INT,
  ts AS TIMESTAMPADD(SECOND, id, TIMESTAMP '2024-01-01 00:00:00.000'),
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND`;

export const TABLE = `CREATE TABLE numbers (${COLUMNS}) WITH ('connector' = 'kafka', 'topic' = 'numbers',
  'properties.bootstrap.servers' = 'kafka:9092', 'scan.startup.mode' = 'earliest-offset', 'format' = 'json')`;

export interface TestJob extends Job {
  file: string;
  ids: number[];
}

/** The five jobs take turns, each time with other rows. */
export function testJob(index: number): TestJob {
  const job = index % JOBS.length;
  const ids = Array.from({ length: IDS }, (_, at) => index + at);
  return { ...(JOBS[job] as Job), file: `job-${job}.sql`, ids };
}

export function testFile(indexes: number[]): string {
  const block = (rows: (string | number)[][]): string =>
    `|\n${rows.map((row) => `        ${row.join()}\n`).join('')}`;
  const tests = indexes.map((index) => {
    const job = testJob(index);
    const given = block([['id'], ...job.ids.map((id) => [id])]);
    return `  - name: test ${index}
    sql: [table.sql, ${job.file}]
    mode: ${job.mode}
    given:
      numbers: ${given}    expect:
      result: ${block(job.expected(job.ids))}`;
  });
  return `tests:\n${tests.join('')}`;
}
