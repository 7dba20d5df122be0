import type { Mode } from '@streamfiddle/core/fiddles';
import type { Cell, Column, Table } from '@streamfiddle/core/tables';
import type { Redis } from 'ioredis';
import { defineOnceScript } from '../redis/script';

const IDLE_SECONDS = 15 * 60;

export interface KeptStatement {
  sql: string;
  /** The mode that it ran in, where it started a job. */
  mode: Mode | null;
}

/** What a write left in a table. It takes the write's place, which might not give them again. */
export interface KeptRows {
  /** The catalog unless it is the default, the database, and the table in it. */
  path: string[];
  overwrite: boolean;
  columns: Column[];
  rows: Cell[][];
}

export type SessionStep = KeptStatement | KeptRows;

/** All that a session is: no engine holds anything for it, so any worker can serve its next call. */
export interface SqlSession {
  /** Counts its changes. */
  version: number;
  statements: SessionStep[];
  /** What SET has chosen, for calls that name no mode. */
  mode?: Mode;
  tables: Table[];
}

export interface SqlSessionStore {
  create(id: string): Promise<void>;
  /** Restarts the idle time. */
  find(id: string): Promise<SqlSession | undefined>;
  /** False unless the stored session is the version before this one. */
  replace(id: string, session: SqlSession): Promise<boolean>;
  delete(id: string): Promise<boolean>;
}

const replace = defineOnceScript<number>(`
local key, version, session = unpack(ARGV)
local stored = redis.call('GET', key)
if not stored or stored:match('^{"version":(%d+),') + 1 ~= tonumber(version) then return 0 end
redis.call('SET', key, session, 'EX', ${IDLE_SECONDS})
return 1
`);

const remove = defineOnceScript<number>(`return redis.call('DEL', ARGV[1])`);

export function createSessionStore(redis: Redis): SqlSessionStore {
  const keyOf = (id: string): string => `session:${id}`;
  // The script reads the version from the front.
  const encode = ({ version, ...rest }: SqlSession): string => JSON.stringify({ version, ...rest });

  return {
    async create(id) {
      await redis.set(
        keyOf(id),
        encode({ version: 0, statements: [], tables: [] }),
        'EX',
        IDLE_SECONDS,
      );
    },
    async find(id) {
      const text = await redis.getex(keyOf(id), 'EX', IDLE_SECONDS);
      return text === null ? undefined : (JSON.parse(text) as SqlSession);
    },
    replace: async (id, session) =>
      (await replace(redis, keyOf(id), session.version, encode(session))) === 1,
    delete: async (id) => (await remove(redis, keyOf(id))) === 1,
  };
}
