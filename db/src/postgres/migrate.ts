import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { drizzle } from 'drizzle-orm/postgres-js';
import { migrate } from 'drizzle-orm/postgres-js/migrator';
import postgres from 'postgres';

/** Any number will do, as long as every release uses the same one. */
const MIGRATION_LOCK = 0x5f1dd1e;

/** Found through the package, since a bundle of this file lies elsewhere. */
function migrationsFolder(): string {
  const manifest = createRequire(import.meta.url).resolve('@streamfiddle/db/package.json');
  return join(dirname(manifest), 'migrations');
}

/** Safe in any number of processes at once: drizzle takes no lock, so this does. */
export async function migrateDatabase(url: string): Promise<void> {
  // The lock belongs to the connection, and goes with it.
  const client = postgres(url, { max: 1, max_lifetime: null, onnotice: () => undefined });
  try {
    await client`select pg_advisory_lock(${MIGRATION_LOCK})`;
    await migrate(drizzle(client), { migrationsFolder: migrationsFolder() });
  } finally {
    await client.end();
  }
}
