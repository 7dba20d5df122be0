import type { RoomStore } from '@streamfiddle/db/rooms';
import { repeat, type Repetition } from '@streamfiddle/db/timers';
import type { FastifyBaseLogger } from 'fastify';

const HOUR_MS = 60 * 60 * 1000;

/** Deletes the rooms that nobody has opened for so many days, now and every hour. */
export function startRoomExpiry(
  store: RoomStore,
  days: number,
  log: FastifyBaseLogger,
): Repetition {
  async function expire(): Promise<void> {
    const rooms = await store.expire(new Date(Date.now() - days * 24 * HOUR_MS));
    if (rooms > 0) log.info({ rooms }, 'unvisited rooms deleted');
  }
  return repeat(HOUR_MS, expire, (err) => log.warn({ err }, 'old rooms not deleted'));
}
