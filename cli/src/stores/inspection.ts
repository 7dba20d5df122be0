import { Redis } from 'ioredis';
import postgres from 'postgres';
import { codeOf, messageOf, Problem } from '../terminal/problem';

const CONNECT_SECONDS = 5;

function unreachable(name: string, url: string, error: unknown): Problem {
  const place = URL.canParse(url) ? new URL(url).host : 'that address';
  const reason = messageOf(error) || String(codeOf(error));
  return new Problem(`Cannot use ${name} at ${place}: ${reason}`);
}

export interface PostgresReport {
  version: string;
  tables: number;
}

/** Fails with a message that names the host and the cause, and never the password. */
export async function inspectPostgres(url: string): Promise<PostgresReport> {
  try {
    const sql = postgres(url, { max: 1, connect_timeout: CONNECT_SECONDS });
    const [report] = await sql<[PostgresReport]>`
      select split_part(current_setting('server_version'), ' ', 1) as version,
        (select count(*)::int from pg_stat_user_tables) as tables`.finally(() => sql.end());
    return report;
  } catch (error) {
    throw unreachable('Postgres', url, error);
  }
}

export interface RedisReport {
  version: string;
  evicts: boolean;
  persists: boolean;
}

export async function inspectRedis(url: string): Promise<RedisReport> {
  const redis = new Redis(url, {
    lazyConnect: true,
    connectTimeout: CONNECT_SECONDS * 1000,
    commandTimeout: CONNECT_SECONDS * 1000,
    retryStrategy: () => null,
  });
  let cause: unknown;
  redis.on('error', (error) => (cause ??= error));
  try {
    await redis.connect();
    const info = await redis.info();
    return {
      version: /^redis_version:(\S+)/m.exec(info)?.[1] ?? 'of an unknown version',
      evicts: !info.includes('maxmemory_policy:noeviction'),
      persists: info.includes('aof_enabled:1'),
    };
  } catch (error) {
    throw unreachable('Redis', url, cause ?? error);
  } finally {
    redis.disconnect();
  }
}
