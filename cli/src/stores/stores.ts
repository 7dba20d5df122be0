import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { lockHolder, tryLock } from '../processes/lock';
import { messageOf, Problem } from '../terminal/problem';
import type { Store } from './daemon';
import { startPostgres } from './postgres';
import { writeSecret, type StoreOptions } from './private-store';
import { startRedis } from './redis';

export interface StoreUrls {
  databaseUrl: string;
  redisUrl: string;
}

export interface Stores extends StoreUrls {
  close(): Promise<void>;
}

const lockFile = (home: string): string => join(home, 'lock');
const urlsFile = (home: string): string => join(home, 'stores.json');

/** The id of the process that is using this home. */
export function homeHolder(home: string): number | null {
  return lockHolder(lockFile(home));
}

/** Where the stack that is running on this home keeps its data. */
export function runningStores(home: string): StoreUrls | null {
  if (homeHolder(home) === null) return null;
  try {
    return JSON.parse(readFileSync(urlsFile(home), 'utf8')) as StoreUrls;
  } catch {
    return null;
  }
}

/** Takes the home for this process, and starts a private server for each URL that is not given. */
export async function startStores(options: StoreOptions & Partial<StoreUrls>): Promise<Stores> {
  const { home } = options;
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new Problem(`Cannot keep data in ${home} (${messageOf(error)}). Set STREAMFIDDLE_HOME.`);
  }
  const lock = tryLock(lockFile(home));
  if (!lock) {
    throw new Problem(
      `Another Streamfiddle (process ${homeHolder(home) ?? '?'}) is using ${home}. ` +
        'Stop it, or give this one its own STREAMFIDDLE_HOME.',
    );
  }
  rmSync(urlsFile(home), { force: true });

  const started: Store[] = [];
  const urlOf = async (start: (options: StoreOptions) => Promise<Store>): Promise<string> => {
    const store = await start(options);
    started.push(store);
    return store.url;
  };
  const close = async (): Promise<void> => {
    rmSync(urlsFile(home), { force: true });
    await Promise.all(started.map((store) => store.close()));
    lock.release();
  };

  const starting = [
    Promise.resolve(options.databaseUrl ?? urlOf(startPostgres)),
    Promise.resolve(options.redisUrl ?? urlOf(startRedis)),
  ] as const;
  try {
    const [databaseUrl, redisUrl] = await Promise.all(starting);
    writeSecret(urlsFile(home), JSON.stringify({ databaseUrl, redisUrl }));
    return { databaseUrl, redisUrl, close };
  } catch (error) {
    await Promise.allSettled(starting);
    await close();
    throw error;
  }
}
