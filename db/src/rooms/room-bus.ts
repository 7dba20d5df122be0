import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import type { Channels } from '../redis/channels';
import { defineOnceScript, defineScript } from '../redis/script';

/** A client's awareness state as JSON, or null once it has left. */
export interface PresenceEntry {
  client: number;
  clock: number;
  member: string;
  state: string | null;
}

/** What servers tell each other about a room. Any may be lost; Postgres has what must last. */
export type RoomNews =
  | { type: 'edited'; revision: number }
  /** The room's access or latest run has changed. */
  | { type: 'state' }
  | { type: 'changed'; topic: string }
  | { type: 'presence'; entries: PresenceEntry[] }
  /** A server has opened the room, and asks who is in it. */
  | { type: 'hello' };

export interface RoomListener {
  /** `own` marks what this process sent. */
  news(news: RoomNews, own: boolean): void;
  resumed(): void;
}

export interface RoomBus {
  publish(roomId: string, news: RoomNews): Promise<void>;
  subscribe(roomId: string, listener: RoomListener): Promise<() => void>;
  /** Runs the task while no other process runs one for this room. */
  exclusively<Result>(roomId: string, task: () => Promise<Result>): Promise<Result>;
}

export interface RoomOccupancy {
  /** Repeat it well within `OCCUPIED_MS`. True if the room was empty until now. */
  mark(roomId: string): Promise<boolean>;
  isOccupied(roomId: string): Promise<boolean>;
}

/** A room counts as occupied this long after its last mark, which covers a reload. */
export const OCCUPIED_MS = 15_000;
/** Frees the lock of a server that died holding it. */
const LOCK_MS = 10_000;
const LOCK_RETRY_MS = 10;

/** Sent twice, it finds the lock already its own. */
const lock = defineScript<number>(`
  redis.call('SET', ARGV[1], ARGV[2], 'PX', ${LOCK_MS}, 'NX')
  return redis.call('GET', ARGV[1]) == ARGV[2] and 1 or 0`);

const mark = defineOnceScript<number>(`
  return redis.call('SET', ARGV[1], 1, 'PX', ${OCCUPIED_MS}, 'GET') and 0 or 1`);

const renew = defineScript<number>(`
  if redis.call('GET', ARGV[1]) == ARGV[2] then return redis.call('PEXPIRE', ARGV[1], ${LOCK_MS}) end
  return 0`);

const unlock = defineScript<number>(`
  if redis.call('GET', ARGV[1]) == ARGV[2] then return redis.call('DEL', ARGV[1]) end
  return 0`);

export function createRoomBus(redis: Redis, channels: Channels): RoomBus {
  const self = randomUUID();
  return {
    async publish(roomId, news) {
      await channels.publish(`room:${roomId}`, JSON.stringify({ from: self, news }));
    },

    subscribe: (roomId, listener) =>
      channels.subscribe(`room:${roomId}`, {
        message(text) {
          const { from, news } = JSON.parse(text) as { from: string; news: RoomNews };
          listener.news(news, from === self);
        },
        resumed: () => listener.resumed(),
      }),

    async exclusively(roomId, task) {
      const key = `room:${roomId}:lock`;
      const holder = randomUUID();
      while ((await lock(redis, key, holder)) === 0) await sleep(LOCK_RETRY_MS);
      const renewing = setInterval(() => {
        // If Redis is away, so is everyone else who might want the lock.
        renew(redis, key, holder).catch(() => undefined);
      }, LOCK_MS / 3);
      try {
        return await task();
      } finally {
        clearInterval(renewing);
        await unlock(redis, key, holder);
      }
    },
  };
}

export function createRoomOccupancy(redis: Redis): RoomOccupancy {
  const key = (roomId: string): string => `room:${roomId}:occupied`;
  return {
    mark: async (roomId) => (await mark(redis, key(roomId))) === 1,
    isOccupied: async (roomId) => (await redis.exists(key(roomId))) === 1,
  };
}
