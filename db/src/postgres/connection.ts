import { drizzle, type PostgresJsDatabase } from 'drizzle-orm/postgres-js';
import postgres from 'postgres';
import { migrateDatabase } from './migrate';

export type Database = PostgresJsDatabase;
export type Transaction = Parameters<Parameters<Database['transaction']>[0]>[0];

export interface PostgresConnection {
  readonly db: Database;
  close(): Promise<void>;
}

const POOL_SIZE = 8;
const CONNECT_SECONDS = 10;
const CLOSE_SECONDS = 5;

/** Connects, and brings the database's tables up to date. */
export async function connectPostgres(url: string): Promise<PostgresConnection> {
  await migrateDatabase(url);
  const client = postgres(url, {
    max: POOL_SIZE,
    connect_timeout: CONNECT_SECONDS,
    onnotice: () => undefined,
  });
  return {
    db: drizzle(client, { casing: 'snake_case' }),
    close: () => client.end({ timeout: CLOSE_SECONDS }),
  };
}
