import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '@streamfiddle/db/postgres';
import type { Redis } from '@streamfiddle/db/redis';

export interface Storage {
  db: Database;
  redis: Redis;
  /** For stores that keep their files on this machine. */
  isDiskFull?: () => Promise<boolean>;
}

/** Anyone may ask for health, without limit, so one finding serves for this long. */
const FINDING_MS = 1000;
const ANSWER_MS = 200;
const DISK_FULL = '53100';

/** Redis refuses every writing command while it cannot store one, even this, which changes nothing. */
async function redisFault(redis: Redis): Promise<string | null> {
  const refusal = await redis.set('health:absent', '', 'XX').then(() => '', String);
  if (refusal.includes('MISCONF')) return 'Redis cannot write to its disk, which may be full.';
  return refusal.includes('OOM') ? "Redis's memory is full." : null;
}

/** Postgres cannot tell its free space, so it is made to spill some rows to a temporary file. */
async function postgresFault(db: Database): Promise<string | null> {
  try {
    await db.transaction(async (transaction) => {
      await transaction.execute("SET LOCAL work_mem = '64kB'");
      await transaction.execute('SELECT count(*) FROM generate_series(1, 5000)');
    });
    return null;
  } catch (error) {
    // Runs are served while Postgres is away, so no other failure counts.
    const { code } = ((error as Error).cause ?? error) as { code?: string };
    return code === DISK_FULL ? "Postgres's disk is full." : null;
  }
}

/** Asks once at a time. While an answer is slow to come, the last one stands. */
function remembered(ask: () => Promise<string | null>): () => Promise<string | null> {
  let finding: string | null = null;
  let answered: Promise<unknown> = Promise.resolve();
  let staleAt = 0;
  async function refresh(): Promise<void> {
    staleAt = Infinity;
    finding = await ask();
    staleAt = performance.now() + FINDING_MS;
  }
  return async () => {
    if (performance.now() >= staleAt) {
      answered = Promise.race([refresh(), sleep(ANSWER_MS, undefined, { ref: false })]);
    }
    await answered;
    return finding;
  };
}

/** The function gives the reasons why nothing more can be stored, if there are any. */
export function watchStorage({ db, redis, isDiskFull }: Storage): () => Promise<string[]> {
  const probes = [
    async () => ((await isDiskFull?.()) ? 'The disk is full.' : null),
    () => postgresFault(db),
    () => redisFault(redis),
  ].map(remembered);
  return async () =>
    (await Promise.all(probes.map((probe) => probe()))).filter((fault) => fault !== null);
}
