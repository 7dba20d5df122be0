import { choiceOf } from '@streamfiddle/core/fiddles';
import type { RunEventBody, RunOutcome, RunRequest, StopReason } from '@streamfiddle/core/runs';
import type { Redis } from 'ioredis';
import type { RunInfo, RunRecord } from './run-record';
import { defineOnceRunScript, runKey } from './run-script';

/** Bounds on what waits in Redis, far above what a class sends. */
const WAITING_RUNS = 5000;
const WAITING_RUNS_PER_OWNER = 1000;
/** BullMQ's priorities end a little above this. */
const LAST_TURN = 2_000_000;
/** Covers the time from a run's start until its result can be found in Postgres. */
const LEADER_SECONDS = 30;

/** A run that has gone on this long is probably endless, so an identical one does not wait for it. */
export const SHARING_MS = 3000;

export interface NewRun {
  record: RunRecord;
  request: RunRequest;
  owner: string;
  first: boolean;
}

export type Creation =
  | { status: 'exists' | 'full' }
  | {
      status: 'created';
      priority: number;
      /** A run with the same result key, under way or just ended with a repeatable result. */
      leaderId: string | null;
    };

/** Runs from their submission until they are stored in Postgres, as servers see them. */
export interface OpenRuns {
  create(run: NewRun): Promise<Creation>;
  find(id: string): Promise<RunInfo | undefined>;
  /** Ends a queued run at once. For a running one it records the wish, and names whom to tell. */
  stop(id: string, reason: StopReason): Promise<{ ended: boolean; workerId: string | null }>;
  /** Gives a queued run its whole log; false if a worker or a stop came first. */
  answer(
    id: string,
    events: RunEventBody[],
    outcome: Omit<RunOutcome, 'elapsedMs'>,
  ): Promise<boolean>;
}

// Owners take turns: a run's turn is the one after its owner's last, or else the one being served.
const create = defineOnceRunScript<['exists' | 'full'] | ['created', number, string]>(`
local id, record, request, owner, first, resultKey, fresh, flink = unpack(ARGV)
if redis.call('EXISTS', key(id)) == 1 then return {'exists'} end
if redis.call('ZCARD', 'runs:waiting') >= ${WAITING_RUNS} then return {'full'} end

local priority = 1
if first == '0' then
  local served, last = unpack(redis.call('HMGET', 'runs:turns', '', owner))
  served = tonumber(served) or 0
  local turn = math.max(served, (tonumber(last) or -1) + 1)
  if turn - served >= ${WAITING_RUNS_PER_OWNER} then return {'full'} end
  redis.call('HSET', 'runs:turns', owner, turn)
  priority = 2 + math.min(turn, ${LAST_TURN})
end
set(id, 'record', record, 'request', request, 'owner', owner, 'priority', priority, 'flink', flink,
  'state', 'queued', 'seq', 0, 'requestedAt', now, 'watchedAt', now, 'checkedAt', now)
redis.call('SADD', 'runs:open', id)
redis.call('ZADD', 'runs:waiting', priority * 2^32 + redis.call('INCR', 'runs:count') % 2^32, id)

if resultKey == '' then return {'created', priority, ''} end
local leader = redis.call('GET', 'runs:leader:' .. resultKey)
if leader and fresh == '0' then
  local state, startedAt, repeatable, stop = get(leader, 'state', 'startedAt', 'repeatable', 'stop')
  local young = state == 'running' and now - startedAt < ${SHARING_MS} and not stop
  if state == 'queued' or young or repeatable == '1' then return {'created', priority, leader} end
end
redis.call('SET', 'runs:leader:' .. resultKey, id, 'EX', ${LEADER_SECONDS})
return {'created', priority, ''}
`);

const stop = defineOnceRunScript<[number, string]>(`
local id, reason = unpack(ARGV)
local state, worker = get(id, 'state', 'worker')
if not state or state == 'ended' then return {0, ''} end
if state == 'running' then
  redis.call('HSETNX', key(id), 'stop', reason)
  return {0, worker}
end
finish(id, stopped(reason), false)
return {1, ''}
`);

const answer = defineOnceRunScript<number>(`
local id, events, outcome = unpack(ARGV)
if get(id, 'state') ~= 'queued' then return 0 end
add(id, events)
finish(id, outcome, true)
return 1
`);

export function createOpenRuns(redis: Redis): OpenRuns {
  return {
    async create({ record, request, owner, first }) {
      const reply = await create(
        redis,
        record.id,
        JSON.stringify(record),
        JSON.stringify(request),
        owner,
        Number(first),
        record.resultKey ?? '',
        Number(request.fresh ?? false),
        choiceOf(request, 'flink'),
      );
      if (reply[0] !== 'created') return { status: reply[0] };
      return { status: 'created', priority: reply[1], leaderId: reply[2] || null };
    },

    async find(id) {
      const [record, state, wish, worker] = await redis.hmget(
        runKey(id),
        'record',
        'state',
        'stop',
        'worker',
      );
      if (record == null) return undefined;
      const ended = state === 'ended';
      return {
        ...(JSON.parse(record) as RunRecord),
        ended,
        stopping: !ended && wish != null,
        workerId: worker ?? null,
      };
    },

    async stop(id, reason) {
      const [ended, workerId] = await stop(redis, id, reason);
      return { ended: ended === 1, workerId: workerId || null };
    },

    async answer(id, events, outcome) {
      const lines = events.map((event) => JSON.stringify(event)).join('\n');
      return (await answer(redis, id, lines, JSON.stringify(outcome))) === 1;
    },
  };
}
