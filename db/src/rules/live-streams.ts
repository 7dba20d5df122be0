import type { SentCells, StreamSource, StreamStretch } from '@streamfiddle/table-data/streams';
import type { Redis } from 'ioredis';
import type { StreamSettings } from './rule-store';
import { defineOnceStreamScript, defineStreamScript } from './stream-script';

/** Sent events are kept for as long as the stream lives. */
export const SENT_EVENTS = 10_000;

type Speed = Pick<StreamSettings, 'running' | 'eventsPerSecond'>;

export interface StreamState {
  /** Names one life of the stream. Its events never change; a new life starts from event 1. */
  epoch: string;
  emitted: number;
  /** How many of those were sent by editors. */
  sentEvents: number;
  exhausted: boolean;
  /** Digest of the schema that it was last checked against. */
  checked: string;
}

export type PastState = Pick<StreamState, 'emitted' | 'sentEvents'>;

export interface NewStream extends Speed {
  epoch: string;
  source: StreamSource;
  length: number | null;
  checked: string;
}

export interface LiveStreams {
  /** Starts a stream from event 1. The one that it replaces is set aside as a past one. */
  create(roomId: string, stream: NewStream): Promise<void>;
  /** Puts a past stream back as it stood, and sets aside the present one. False if it is gone. */
  restore(roomId: string, epoch: string): Promise<boolean>;
  /** Undefined once Redis no longer has it. */
  past(roomId: string, epoch: string): Promise<PastState | undefined>;
  forget(roomId: string, epoch: string): Promise<void>;
  /** Gives a room that has no stream the events of another's. False if that has none. */
  copy(fromRoomId: string, roomId: string, epoch: string): Promise<boolean>;
  /** Keeps the stream flowing for the idle time. Undefined if Redis has none for this room. */
  wake(roomId: string): Promise<StreamState | undefined>;
  setSpeed(roomId: string, speed: Speed): Promise<void>;
  setChecked(roomId: string, checked: string): Promise<void>;
  source(roomId: string, epoch: string): Promise<StreamSource | undefined>;
  /** The latest event that anyone has seen. */
  emitted(roomId: string): Promise<number>;
  /** Up to `count` of the events that have come after the cursor. Undefined for another epoch. */
  read(
    roomId: string,
    epoch: string,
    after: number,
    count: number,
  ): Promise<StreamStretch | undefined>;
  /** The event's number; undefined for another epoch, or when no more can be kept. */
  send(roomId: string, epoch: string, cells: SentCells): Promise<number | undefined>;
  /** Whether anyone wants this life of the stream. */
  isActive(roomId: string, epoch: string): Promise<boolean>;
}

const create = defineOnceStreamScript<null>(`
local room, idleMs, epoch, source, length, checked, running, rate = unpack(ARGV)
setAside(room)
setStream(room, 'epoch', epoch, 'source', source, 'length', length, 'checked', checked,
  'running', running, 'rate', rate, 'emitted', 0, 'at', now, 'activeUntil', now)
wake(room, now + idleMs)
`);

const restore = defineOnceStreamScript<number>(`
local room, idleMs, epoch = unpack(ARGV)
local past = pastOf(room, epoch)
if not getStream(past, 'epoch') then return 0 end
setAside(room)
copyStream(past, room)
deleteStream(past)
setStream(room, 'at', now)
wake(room, now + idleMs)
return 1
`);

const past = defineStreamScript<[number, number] | null>(`
local past = pastOf(ARGV[1], ARGV[2])
local emitted = getStream(past, 'emitted')
return emitted and {tonumber(emitted), redis.call('ZCARD', streamKey(past) .. ':sent')} or nil
`);

const forget = defineStreamScript<null>(`deleteStream(pastOf(ARGV[1], ARGV[2]))`);

const copy = defineOnceStreamScript<number>(`
local from, room, idleMs, epoch = unpack(ARGV)
if not getStream(from, 'epoch') then return 0 end
copyStream(from, room)
setStream(room, 'epoch', epoch)
wake(room, now + idleMs)
return 1
`);

const wake = defineStreamScript<[string, string, number, number, number] | null>(`
local room, idleMs = unpack(ARGV)
local epoch, checked = getStream(room, 'epoch', 'checked')
if not epoch then return nil end
wake(room, now + idleMs)
local emitted, exhausted = advance(room)
return {epoch, checked, emitted, exhausted and 1 or 0, redis.call('ZCARD', streamKey(room) .. ':sent')}
`);

const setSpeed = defineStreamScript<null>(`
local room, running, rate = unpack(ARGV)
local wasRunning, oldRate = getStream(room, 'running', 'rate')
if not wasRunning or (wasRunning == running and oldRate == rate) then return end
advance(room)
setStream(room, 'running', running, 'rate', rate, 'at', now)
`);

const setChecked = defineStreamScript<null>(`
if getStream(ARGV[1], 'epoch') then setStream(ARGV[1], 'checked', ARGV[2]) end
`);

const read = defineStreamScript<[number, number, string[]] | null>(`
local room, epoch, after, count = unpack(ARGV)
if getStream(room, 'epoch') ~= epoch then return nil end
local last = math.min(advance(room), after + count)
local sent = streamKey(room) .. ':sent'
return {last, redis.call('ZCOUNT', sent, 0, after), redis.call('ZRANGEBYSCORE', sent, '(' .. after, last)}
`);

const send = defineOnceStreamScript<number | null>(`
local room, epoch, cells = unpack(ARGV)
local sent = streamKey(room) .. ':sent'
if getStream(room, 'epoch') ~= epoch or redis.call('ZCARD', sent) >= ${SENT_EVENTS} then return nil end
local number = advance(room) + 1
setStream(room, 'emitted', number)
redis.call('ZADD', sent, number, '[' .. number .. ',' .. cells .. ']')
wake(room, now)
return number
`);

const isActive = defineStreamScript<number>(`
local epoch, activeUntil = getStream(ARGV[1], 'epoch', 'activeUntil')
return (epoch == ARGV[2] and tonumber(activeUntil) >= now) and 1 or 0
`);

/** A stream stands still, and its rules are paused, once nobody has wanted it for `idleSeconds`. */
export function createLiveStreams(redis: Redis, idleSeconds: number): LiveStreams {
  const idleMs = Math.round(idleSeconds * 1000);

  return {
    async create(roomId, { epoch, source, length, checked, running, eventsPerSecond }) {
      await create(
        redis,
        roomId,
        idleMs,
        epoch,
        JSON.stringify(source),
        length ?? '',
        checked,
        Number(running),
        eventsPerSecond,
      );
    },

    restore: async (roomId, epoch) => (await restore(redis, roomId, idleMs, epoch)) === 1,

    async past(roomId, epoch) {
      const reply = await past(redis, roomId, epoch);
      return reply ? { emitted: reply[0], sentEvents: reply[1] } : undefined;
    },

    async forget(roomId, epoch) {
      await forget(redis, roomId, epoch);
    },

    copy: async (from, roomId, epoch) => (await copy(redis, from, roomId, idleMs, epoch)) === 1,

    async wake(roomId) {
      const reply = await wake(redis, roomId, idleMs);
      if (!reply) return undefined;
      const [epoch, checked, emitted, exhausted, sentEvents] = reply;
      return { epoch, checked, emitted, sentEvents, exhausted: exhausted === 1 };
    },

    async setSpeed(roomId, { running, eventsPerSecond }) {
      await setSpeed(redis, roomId, Number(running), eventsPerSecond);
    },

    async setChecked(roomId, checked) {
      await setChecked(redis, roomId, checked);
    },

    async source(roomId, epoch) {
      const [current, source] = await redis.hmget(`stream:${roomId}`, 'epoch', 'source');
      return current === epoch && source != null ? (JSON.parse(source) as StreamSource) : undefined;
    },

    emitted: async (roomId) => Number(await redis.hget(`stream:${roomId}`, 'emitted')),

    async read(roomId, epoch, after, count) {
      const reply = await read(redis, roomId, epoch, after, count);
      if (!reply) return undefined;
      const [last, sentBefore, sent] = reply;
      const events = sent.map((text) => JSON.parse(text) as [number, SentCells]);
      return { first: after + 1, last, sentBefore, sent: new Map(events) };
    },

    send: async (roomId, epoch, cells) =>
      (await send(redis, roomId, epoch, JSON.stringify(cells))) ?? undefined,

    isActive: async (roomId, epoch) => (await isActive(redis, roomId, epoch)) === 1,
  };
}
