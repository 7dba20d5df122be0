import { readdirSync } from 'node:fs';
import { connectRedis, type Redis } from '@streamfiddle/db/redis';
import { apiClient, until, watchRun, type StackProcess } from '@streamfiddle/testing';
import { markdownTable } from './figures';
import { footprintOf, megabytes } from './footprint';
import { createWorkloads, SHAPE_NAMES } from './shapes';
import { connectViewer } from './viewer';

const RUNS = 5000;
const SAMPLES = 5;
const AT_ONCE = 4;
const LEARNERS = 30;

type Stack = Pick<StackProcess, 'url' | 'pid' | 'home' | 'redisUrl'>;

/** Files in the engine's temporary folder. */
function scratchFiles(home: string): number {
  return readdirSync(home)
    .filter((name) => name.startsWith('engine-'))
    .reduce((files, name) => files + readdirSync(`${home}/${name}`, { recursive: true }).length, 0);
}

/** An ended run's keys expire half a minute later, so only those that would stay are counted. */
async function lastingKeys(redis: Redis): Promise<number> {
  const [, keys = '0', expiring = '0'] =
    /keys=(\d+),expires=(\d+)/.exec(await redis.info('keyspace')) ?? [];
  return Number(keys) - Number(expiring);
}

async function sample(label: string, stack: Stack, redis: Redis): Promise<string[]> {
  const { engine, rest } = footprintOf(stack.pid);
  const counts = [
    engine.threads + rest.threads,
    engine.openFiles + rest.openFiles,
    scratchFiles(stack.home),
    await lastingKeys(redis),
    await redis.dbsize(),
  ];
  return [
    label,
    megabytes(engine),
    megabytes(rest),
    megabytes(engine, rest),
    ...counts.map(String),
  ];
}

/** Each learner has a room, and in it a window query that is kept open and watched. */
async function withClass<Result>(url: string, task: () => Promise<Result>): Promise<Result> {
  const api = apiClient(url);
  const fiddle = {
    schema: 'CREATE TABLE clicks (page STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)',
    query: `SELECT window_start, COUNT(*) FROM TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND)
      GROUP BY window_start, window_end`,
    data: { clicks: 'page,ts\nhome,2024-01-01 10:00:01\ncart,2024-01-01 10:00:11\n' },
    keepOpen: true,
  };
  const learners = await Promise.all(
    Array.from({ length: LEARNERS }, async () => {
      const { body: room } = await api.post<{ id: string; editToken: string }>(
        '/api/rooms',
        fiddle,
      );
      const token = room.editToken;
      const { body: run } = await api.post<{ id: string }>(`/api/rooms/${room.id}/runs`, fiddle, {
        token,
      });
      return { ticket: { id: run.id, token }, watcher: await watchRun(run.id, { url }) };
    }),
  );
  try {
    await until(() => learners.every(({ watcher }) => watcher.state.results[0]?.changelog.length), {
      timeoutMs: 180_000,
    });
    return await task();
  } finally {
    await Promise.all(learners.map(({ ticket }) => api.stopRun(ticket)));
    await Promise.all(learners.map(({ watcher }) => watcher.ended()));
  }
}

/** Throws if any run fails or gives the wrong number of rows. */
export async function benchSoak(stack: Stack): Promise<string> {
  const connection = await connectRedis(stack.redisUrl, (error) => console.error(error));
  const viewer = await connectViewer(stack.url);
  const next = createWorkloads();
  let started = 0;

  async function runUpTo(count: number): Promise<void> {
    while (started < count)
      await viewer.run(next(SHAPE_NAMES[started++ % SHAPE_NAMES.length] ?? 'tumble'));
  }

  try {
    const rows = [await sample('At the start', stack, connection.redis)];
    for (let part = 1; part <= SAMPLES; part++) {
      await Promise.all(Array.from({ length: AT_ONCE }, () => runUpTo((RUNS * part) / SAMPLES)));
      await until(async () => (await connection.redis.scard('runs:open')) === 0);
      rows.push(await sample(`After ${started} runs`, stack, connection.redis));
    }
    rows.push(
      await withClass(stack.url, () =>
        sample(`Then ${LEARNERS} held open`, stack, connection.redis),
      ),
    );
    const header = [
      '',
      'Engine',
      'All else',
      'Whole stack',
      'Threads',
      'Open files',
      'Scratch files',
      'Lasting Redis keys',
      'All Redis keys',
    ];
    return markdownTable(header, rows);
  } finally {
    viewer.close();
    await connection.close();
  }
}
