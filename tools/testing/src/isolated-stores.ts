import { createToolbox, printProgress, startRedis, type StoreUrls } from '@streamfiddle/cli';
import { randomBytes } from 'node:crypto';
import postgres from 'postgres';
import { scratchFolder } from './scratch';
import { sharedStack } from './shared-stack';

export interface IsolatedStores extends StoreUrls {
  close(): Promise<void>;
}

/** A new, empty database on the shared Postgres, and a Redis of its own. */
export async function isolatedStores(): Promise<IsolatedStores> {
  const shared = sharedStack().databaseUrl;
  const name = `test_${randomBytes(8).toString('hex')}`;
  async function administer(statement: string): Promise<void> {
    const sql = postgres(shared, { max: 1 });
    await sql.unsafe(statement).finally(() => sql.end());
  }

  await administer(`CREATE DATABASE ${name} TEMPLATE template0`);
  const home = scratchFolder();
  const toolbox = createToolbox(printProgress);
  const redis = await startRedis({ home: home.path, toolbox, progress: printProgress });
  return {
    databaseUrl: Object.assign(new URL(shared), { pathname: `/${name}` }).href,
    redisUrl: redis.url,
    async close() {
      await redis.close();
      home.remove();
      await administer(`DROP DATABASE ${name} WITH (FORCE)`);
    },
  };
}
