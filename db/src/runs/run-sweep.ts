import type { RunOutcome } from '@streamfiddle/core/runs';
import type { Redis } from 'ioredis';
import { defineRunScript } from './run-script';

export const SWEEP_MS = 250;
/** A run that starts sooner than this is not told its place. */
const PLACE_AFTER_MS = 150;
const PLACES_TOLD = 500;
/** Finding what was left behind reads every open run, so it is done less often. */
const REPAIR_MS = 1000;
/** A worker is dead after this long a silence, or the shorter one if its connection is gone too. */
const SILENT_MS = 30_000;
const DISCONNECTED_MS = 3000;
/** Whoever submits or ends a run has this long to queue or store it before others step in. */
const HANDOVER_MS = 5000;

export const WORKER_LOST: Omit<RunOutcome, 'elapsedMs'> = {
  status: 'failed',
  stopReason: null,
  error: {
    code: 'ENGINE_LOST',
    message: 'The worker that was running this has gone away.',
    hint: 'Run it again.',
  },
  repeatable: false,
};

export interface Sweep {
  /** Runs that have waited long enough to doubt that their ticket was ever added. */
  waiting: { id: string; priority: number }[];
  /** Runs that have ended and are not in Postgres. */
  unstored: string[];
}

const sweep = defineRunScript<[[string, string][], string[]]>(`
local unwatchedMs, lost = tonumber(ARGV[1]), ARGV[2]

local places = {}
for _, id in ipairs(redis.call('ZRANGE', 'runs:waiting', 0, ${PLACES_TOLD - 1})) do
  local flink = flinkOf(id)
  local place = (places[flink] or 0) + 1
  places[flink] = place
  local told, requestedAt = get(id, 'place', 'requestedAt')
  if tonumber(told) ~= place and now - requestedAt >= ${PLACE_AFTER_MS} then
    set(id, 'place', place)
    add(id, '{"type":"queued","place":' .. place .. '}')
  end
end

local repairedAt, steadySince = unpack(redis.call('HMGET', 'runs:sweep', 'at', 'steadySince'))
local sinceRepair = now - (repairedAt or 0)
if sinceRepair < ${REPAIR_MS} then return {{}, {}} end
-- After a pause in sweeping, Redis itself may have been away: workers get time to report again.
if sinceRepair > ${DISCONNECTED_MS} then steadySince = now end
redis.call('HSET', 'runs:sweep', 'at', now, 'steadySince', steadySince)

local function silence(worker)
  return now - math.max(tonumber(redis.call('ZSCORE', 'workers:seen', worker)) or 0, steadySince)
end
local function dead(worker)
  local connected = redis.call('PUBSUB', 'NUMSUB', 'worker:' .. worker)[2] > 0
  return silence(worker) > (connected and ${SILENT_MS} or ${DISCONNECTED_MS})
end

-- A live worker also drops a run, if Redis lost the end of its log or was away for too long.
local function abandoned(id, worker)
  return dead(worker) or now - math.max(get(id, 'heldAt') or 0, steadySince) > ${SILENT_MS}
end

local waiting, unstored = {}, {}
for _, id in ipairs(redis.call('SMEMBERS', 'runs:open')) do
  local state, worker, priority, watchedAt, checkedAt, live =
    get(id, 'state', 'worker', 'priority', 'watchedAt', 'checkedAt', 'live')
  if not state then
    redis.call('SREM', 'runs:open', id)
    leaveQueue(id)
  elseif live and state ~= 'ended' then
    if state == 'running' and abandoned(id, worker) then pause(id) end
  elseif state == 'running' then
    if abandoned(id, worker) then
      finish(id, lost, false)
      unstored[#unstored + 1] = id
    end
  elseif state == 'queued' and now - math.max(watchedAt, steadySince) > unwatchedMs then
    finish(id, stopped('unwatched'), false)
    unstored[#unstored + 1] = id
  elseif now - math.max(checkedAt, get(id, 'endedAt') or 0) > ${HANDOVER_MS} then
    set(id, 'checkedAt', now)
    if state == 'queued' then waiting[#waiting + 1] = {id, priority} end
    if state == 'ended' then unstored[#unstored + 1] = id end
  end
end

for _, worker in ipairs(redis.call('ZRANGE', 'workers:seen', 0, -1)) do
  if dead(worker) then
    redis.call('ZREM', 'workers:seen', worker)
    redis.call('HDEL', 'workers', worker)
  end
end
return {waiting, unstored}
`);

/**
 * Tells waiting runs their places, ends the runs of dead workers, and finds what a dead process
 * left half done. Any number of servers may call it. What a lost reply named is found again.
 */
export async function sweepRuns(redis: Redis, unwatchedSeconds: number): Promise<Sweep> {
  const [waiting, unstored] = await sweep(
    redis,
    unwatchedSeconds * 1000,
    JSON.stringify(WORKER_LOST),
  );
  return {
    waiting: waiting.map(([id, priority]) => ({ id, priority: Number(priority) })),
    unstored,
  };
}
