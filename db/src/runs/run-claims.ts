import { randomUUID } from 'node:crypto';
import { DEFAULT_CHOICES, type Flink } from '@streamfiddle/core/fiddles';
import type { RunEventBody, RunRequest, StopReason } from '@streamfiddle/core/runs';
import type { Redis } from 'ioredis';
import { defineRunScript, LEDGER_FIELD } from './run-script';

export interface ClaimedRun {
  id: string;
  request: RunRequest;
  owner: string;
  /** The log's last event so far, which is `started`. */
  seq: number;
  /** Milliseconds since the run was requested. */
  at: number;
}

export interface Appended {
  firstSeq: number;
  /** Numbered events as JSON. */
  lines: string[];
  /** Set if the last of them is `ended`. */
  end?: { repeatable: boolean };
  /** For a rule: what to resume from, and the `seq` of each event that its log lets go. */
  ledger?: string;
  drop?: number[];
}

export interface RunStanding {
  /** False once the run has been given up for lost, or Redis has forgotten it. */
  held: boolean;
  stop: StopReason | null;
  unwatchedMs: number;
}

export interface WaitingRun {
  id: string;
  owner: string;
  waitedMs: number;
  /** A check is a private run, which has a short time limit. */
  kind: 'check' | 'trainer' | 'other';
}

const FRONT_OF_QUEUE = 100;

/** Runs as one worker sees them. A claim makes it the only writer of the run's log. */
export interface RunClaims {
  /** Undefined unless the run was still queued, so a job that is delivered twice runs once. */
  claim(id: string, flinkVersion: string): Promise<ClaimedRun | undefined>;
  /** Safe to repeat. False if the run is no longer this worker's. */
  append(id: string, appended: Appended): Promise<boolean>;
  /** Also tells the sweep that the run is still being executed. */
  standing(id: string): Promise<RunStanding>;
  /** The front of a version's queue, in order. */
  waiting(flink?: Flink): Promise<WaitingRun[]>;
}

// Its reply is too large for a receipt, so a resent claim is known by the id that it left in the run.
const claim = defineRunScript<[string, string, number, number] | null>(`
local id, worker, started, claim = unpack(ARGV)
local state, request, owner, priority, requestedAt, lastClaim =
  get(id, 'state', 'request', 'owner', 'priority', 'requestedAt', 'claim')
if state == 'queued' then
  if priority then
    local served = tonumber(redis.call('HGET', 'runs:turns', '')) or 0
    redis.call('HSET', 'runs:turns', '', math.max(served, priority - 2))
  end
  leaveQueue(id)
  set(id, 'state', 'running', 'worker', worker, 'claim', claim, 'startedAt', now, 'heldAt', now)
  add(id, started)
elseif state ~= 'running' or lastClaim ~= claim then
  return nil
end
return {request, owner, tonumber(get(id, 'seq')), now - requestedAt}
`);

const append = defineRunScript<number>(`
local id, worker, firstSeq, lines, ending, ledger, drop = unpack(ARGV)
local holder, seq, endedBy = get(id, 'worker', 'seq', 'endedBy')
if endedBy == worker and tonumber(firstSeq) <= tonumber(seq) then return 1 end
if holder ~= worker then return 0 end
if tonumber(firstSeq) <= tonumber(seq) then return 1 end
if tonumber(firstSeq) > seq + 1 then return 0 end
write(id, lines)
if ledger ~= '' then set(id, '${LEDGER_FIELD}', ledger) end
for dropped in string.gmatch(drop, '%d+') do redis.call('XDEL', logKey(id), dropped .. '-0') end
if ending ~= '' then
  set(id, 'endedBy', worker)
  close(id, ending == 'repeatable')
end
return 1
`);

const standing = defineRunScript<[string, string, number]>(`
local worker, stop, watchedAt = get(ARGV[1], 'worker', 'stop', 'watchedAt')
if worker == ARGV[2] then set(ARGV[1], 'heldAt', now) end
return {worker or '', stop or '', now - (watchedAt or now)}
`);

const waiting = defineRunScript<[string, string, number, WaitingRun['kind']][]>(`
local runs = {}
for _, id in ipairs(redis.call('ZRANGE', 'runs:waiting', 0, ${FRONT_OF_QUEUE - 1})) do
  local owner, requestedAt, priority, record = get(id, 'owner', 'requestedAt', 'priority', 'record')
  local kind = cjson.decode(record).private and 'check' or priority == '1' and 'trainer' or 'other'
  if flinkOf(id) == ARGV[1] then runs[#runs + 1] = {id, owner, now - requestedAt, kind} end
end
return runs
`);

export function createRunClaims(redis: Redis, workerId: string): RunClaims {
  return {
    async claim(id, flinkVersion) {
      const started: RunEventBody = { type: 'started', flinkVersion, cached: false };
      const reply = await claim(redis, id, workerId, JSON.stringify(started), randomUUID());
      if (!reply) return undefined;
      const [request, owner, seq, at] = reply;
      return { id, request: JSON.parse(request) as RunRequest, owner, seq, at };
    },

    async append(id, { firstSeq, lines, end, ledger = '', drop = [] }) {
      const ending = end ? (end.repeatable ? 'repeatable' : 'ended') : '';
      return (
        (await append(
          redis,
          id,
          workerId,
          firstSeq,
          lines.join('\n'),
          ending,
          ledger,
          drop.join(),
        )) === 1
      );
    },

    async standing(id) {
      const [holder, stop, unwatchedMs] = await standing(redis, id, workerId);
      return { held: holder === workerId, stop: (stop || null) as StopReason | null, unwatchedMs };
    },

    async waiting(flink = DEFAULT_CHOICES.flink) {
      return (await waiting(redis, flink)).map(([id, owner, waitedMs, kind]) => ({
        id,
        owner,
        waitedMs,
        kind,
      }));
    },
  };
}
