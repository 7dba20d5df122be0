import type { VersionStanding } from '@streamfiddle/core/versions';
import type { Redis } from 'ioredis';
import { defineScript, LUA_NOW } from '../redis/script';

export const HEARTBEAT_MS = 500;

export interface WorkerEntry {
  /** New each time a worker starts. */
  id: string;
  /** This and `ready` are of its first version, which it keeps warm. */
  flinkVersion: string;
  ready: boolean;
  /** Without them, it serves only the default one. */
  versions?: VersionStanding[];
}

/** The workers that are alive. The sweep of runs strikes off those that fall silent. */
export interface WorkerRoster {
  report(entry: WorkerEntry): Promise<void>;
  leave(id: string): Promise<void>;
  list(): Promise<WorkerEntry[]>;
}

const report = defineScript<null>(`${LUA_NOW}
redis.call('HSET', 'workers', ARGV[1], ARGV[2])
redis.call('ZADD', 'workers:seen', now, ARGV[1])
`);

const leave = defineScript<null>(`
redis.call('HDEL', 'workers', ARGV[1])
redis.call('ZREM', 'workers:seen', ARGV[1])
`);

export function createWorkerRoster(redis: Redis): WorkerRoster {
  return {
    async report(entry) {
      await report(redis, entry.id, JSON.stringify(entry));
    },
    async leave(id) {
      await leave(redis, id);
    },
    async list() {
      return (await redis.hvals('workers')).map((text) => JSON.parse(text) as WorkerEntry);
    },
  };
}
