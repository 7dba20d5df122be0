import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createToolbox } from '../programs/toolbox';
import type { Settings } from '../settings/settings';
import { holdHome, runningStores } from '../stores/home';
import { startPostgres } from '../stores/postgres';
import { Problem } from '../terminal/problem';
import { printProgress as progress } from '../terminal/progress';

/** Works on the database in use. If that is the home's own and it is stopped, it runs meanwhile. */
export async function withDatabase<Result>(
  { home, databaseUrl }: Settings,
  { mayCreate }: { mayCreate: boolean },
  work: (databaseUrl: string) => Promise<Result>,
): Promise<Result> {
  const running = databaseUrl ?? runningStores(home)?.databaseUrl;
  if (running !== undefined) return work(running);
  if (!mayCreate && !existsSync(join(home, 'postgres', 'data'))) {
    throw new Problem(`There is no data in ${home}. Set STREAMFIDDLE_HOME or DATABASE_URL.`);
  }
  const lock = holdHome(home);
  try {
    const postgres = await startPostgres({ home, toolbox: createToolbox(progress), progress });
    return await work(postgres.url).finally(() => postgres.close());
  } finally {
    lock.release();
  }
}
