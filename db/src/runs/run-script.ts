import { DEFAULT_CHOICES } from '@streamfiddle/core/fiddles';
import { defineOnceScript, defineScript, LUA_NOW, type Script } from '../redis/script';

/** A paused rule's run is forgotten if nobody returns to its room for this long. */
export const PAUSED_SECONDS = 7 * 24 * 60 * 60;

/** Where a rule's run keeps its ledger. The name is stored, and has nothing to do with Flink's. */
export const LEDGER_FIELD = 'checkpoint';

/*
 * A run's life in Redis. Every change is one script, so these hold with any number of processes:
 *  - `state` goes queued -> running -> ended, or queued -> ended, and nothing follows `ended`.
 *    A rule's run, which has the field `live`, can also go to `paused` and from there to `queued`.
 *  - While it is running, only the worker named in `worker` adds to the log.
 *  - An event's stream id is its `seq`, so Redis itself refuses a repeat.
 *
 *  run:{id}         hash: the record, the request, and the fields above
 *  run:{id}:log     stream of events as JSON; also the channel on which they are announced
 *  runs:open        set of runs that are not in Postgres yet
 *  runs:waiting     sorted set that mirrors the order of the BullMQ queues, to tell places
 *  runs:turns       hash of each owner's latest turn, and under '' the turn being served
 *  runs:leader:{k}  the latest run with result key k
 *  rules:waiting    sorted set of the rules' runs that are queued, in the order of their tickets
 */
const PRELUDE = `${LUA_NOW}
local function key(id) return 'run:' .. id end
local function logKey(id) return 'run:' .. id .. ':log' end
local function get(id, ...) return unpack(redis.call('HMGET', key(id), ...)) end
local function set(id, ...) redis.call('HSET', key(id), ...) end
local function flinkOf(id) return get(id, 'flink') or '${DEFAULT_CHOICES.flink}' end

-- Appends NDJSON whose events already carry the next numbers.
local function write(id, lines)
  local seq = tonumber(get(id, 'seq'))
  for line in string.gmatch(lines, '[^\\n]+') do
    seq = seq + 1
    redis.call('XADD', logKey(id), seq .. '-0', 'event', line)
  end
  set(id, 'seq', seq)
  redis.call('PUBLISH', logKey(id), lines)
end

-- Appends NDJSON whose events have no position yet.
local function add(id, bodies)
  local seq, requestedAt = get(id, 'seq', 'requestedAt')
  local lines = {}
  for body in string.gmatch(bodies, '[^\\n]+') do
    lines[#lines + 1] =
      '{"seq":' .. (seq + #lines + 1) .. ',"at":' .. (now - requestedAt) .. ',' .. body:sub(2)
  end
  write(id, table.concat(lines, '\\n'))
end

local function leaveQueue(id)
  redis.call('ZREM', 'rules:waiting', id)
  redis.call('ZREM', 'runs:waiting', id)
  if redis.call('EXISTS', 'runs:waiting') == 0 then redis.call('DEL', 'runs:turns') end
end

local function close(id, repeatable)
  set(id, 'state', 'ended', 'endedAt', now, 'repeatable', repeatable and 1 or 0)
  redis.call('HDEL', key(id), 'request', 'worker')
  redis.call('SADD', 'runs:open', id)
  leaveQueue(id)
end

-- Ends a run on behalf of no worker. The outcome is JSON that lacks only elapsedMs.
local function finish(id, outcome, repeatable)
  local elapsed = now - get(id, 'requestedAt')
  add(id, '{"type":"ended","elapsedMs":' .. elapsed .. ',' .. outcome:sub(2))
  close(id, repeatable)
end

local function stopped(reason)
  return '{"status":"stopped","stopReason":"' .. reason .. '","error":null,"repeatable":false}'
end

-- Takes a rule's run from its worker or from the queue, unless someone wants it stopped for good.
local function pause(id)
  local stop = get(id, 'stop')
  if stop then return finish(id, stopped(stop), false) end
  set(id, 'state', 'paused')
  redis.call('HDEL', key(id), 'worker')
  redis.call('SREM', 'runs:open', id)
  leaveQueue(id)
  redis.call('EXPIRE', key(id), ${PAUSED_SECONDS})
  redis.call('EXPIRE', logKey(id), ${PAUSED_SECONDS} + 1)
end
`;

export function defineRunScript<Reply>(lua: string): Script<Reply> {
  return defineScript(PRELUDE + lua);
}

export function defineOnceRunScript<Reply>(lua: string): Script<Reply> {
  return defineOnceScript(PRELUDE + lua);
}

export function runKey(id: string): string {
  return `run:${id}`;
}

export function logKey(id: string): string {
  return `run:${id}:log`;
}
