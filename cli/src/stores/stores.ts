import type { Store } from './daemon';
import { holdHome, writeNote, type StoreUrls } from './home';
import { startPostgres } from './postgres';
import type { StoreOptions } from './private-store';
import { startRedis } from './redis';

export interface Stores extends StoreUrls {
  close(): Promise<void>;
}

/** Takes the home for this process, and starts a private server for each URL that is not given. */
export async function startStores(options: StoreOptions & Partial<StoreUrls>): Promise<Stores> {
  const lock = holdHome(options.home);
  const started: Store[] = [];
  const urlOf = async (start: (options: StoreOptions) => Promise<Store>): Promise<string> => {
    const store = await start(options);
    started.push(store);
    return store.url;
  };
  const close = async (): Promise<void> => {
    await Promise.all(started.map((store) => store.close()));
    lock.release();
  };

  const starting = [
    Promise.resolve(options.databaseUrl ?? urlOf(startPostgres)),
    Promise.resolve(options.redisUrl ?? urlOf(startRedis)),
  ] as const;
  try {
    const [databaseUrl, redisUrl] = await Promise.all(starting);
    writeNote(options.home, 'stores.json', JSON.stringify({ databaseUrl, redisUrl }));
    return { databaseUrl, redisUrl, close };
  } catch (error) {
    await Promise.allSettled(starting);
    await close();
    throw error;
  }
}
