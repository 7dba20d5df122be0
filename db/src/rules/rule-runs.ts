import type { RunRequest } from '@streamfiddle/core/runs';
import type { Redis } from 'ioredis';
import type { RunRecord } from '../runs/run-record';
import { runKey } from '../runs/run-script';
import { defineStreamScript } from './stream-script';

/** A queued rule's ticket is added again this often, in case it never was. */
const TICKET_AGAIN_MS = 3000;

/** Which events a rule's run reads. */
export interface LiveInput {
  roomId: string;
  epoch: string;
  firstEvent: number;
}

/** What a rule has put in its log, written together with the log so that the two always agree. */
export interface Checkpoint {
  /** The event from which a replay gives the rows that are counted here. */
  firstEvent: number;
  /** False once a replay is known to give other rows. */
  replayable: boolean;
  /** Some row has been updated or retracted. */
  updating: boolean;
  /** Rows put out and not retracted. */
  count: number;
  /** By the number of each result whose columns are in the log. */
  results: Record<number, { rows: number }>;
  /** Digests of the notices given. */
  notices: number[];
}

export interface RuleProgress {
  state: 'paused' | 'queued' | 'running' | 'ended';
  seq: number;
  /** The last event given to Flink, which goes back for a replay. */
  fed: number;
  count: number;
}

export interface Resumption {
  live: LiveInput;
  /** Undefined if it has not run before. */
  checkpoint: Checkpoint | undefined;
  /** The furthest event that Flink has ever been given. */
  reached: number;
  /** How often in a row its engine was lost soon after it started. */
  losses: number;
}

export interface RuleTicket {
  runId: string;
  /** Tells this ticket from one that a dead worker still holds. */
  attempt: number;
}

/** What sets a rule's run apart: between workers it is paused, not ended. */
export interface RuleRuns {
  /** Creates it queued, as attempt 0. */
  create(record: RunRecord, request: RunRequest, live: LiveInput): Promise<void>;
  progress(runId: string): Promise<RuleProgress | undefined>;
  /**
   * Queues the paused rules of active streams, and lets go of streams that are idle. Answers the
   * tickets to add, and the rooms whose streams will soon be idle unless someone is there.
   */
  tend(idleSeconds: number): Promise<{ tickets: RuleTicket[]; lapsing: string[] }>;
  resumption(runId: string): Promise<Resumption | undefined>;
  recordFed(runId: string, workerId: string, event: number): Promise<void>;
  release(runId: string, workerId: string, losses: number): Promise<void>;
}

const create = defineStreamScript<null>(`
local id, room, record, request, live, before = unpack(ARGV)
set(id, 'record', record, 'request', request, 'live', live, 'owner', room, 'state', 'queued',
  'seq', 0, 'attempt', 0, 'fed', before, 'reached', before,
  'requestedAt', now, 'watchedAt', now, 'checkedAt', now)
redis.call('SADD', 'runs:open', id)
redis.call('SADD', streamKey(room) .. ':runs', id)
`);

const tend = defineStreamScript<[[string, number][], string[]]>(`
local idleMs = tonumber(ARGV[1])
local tickets, lapsing = {}, {}
for _, room in ipairs(redis.call('SMEMBERS', 'streams:active')) do
  local activeUntil = tonumber(getStream(room, 'activeUntil')) or 0
  local runs = streamKey(room) .. ':runs'
  local watchedUntil = 0
  for _, id in ipairs(activeUntil >= now and redis.call('SMEMBERS', runs) or {}) do
    local state, watchedAt, checkedAt, attempt = get(id, 'state', 'watchedAt', 'checkedAt', 'attempt')
    if not state or state == 'ended' then
      redis.call('SREM', runs, id)
    else
      watchedUntil = math.max(watchedUntil, watchedAt + idleMs)
    end
    if state == 'paused' then
      attempt = attempt + 1
      set(id, 'state', 'queued', 'attempt', attempt)
      redis.call('PERSIST', key(id))
      redis.call('PERSIST', logKey(id))
      redis.call('SADD', 'runs:open', id)
    end
    if state == 'paused' or (state == 'queued' and now - checkedAt > ${TICKET_AGAIN_MS}) then
      set(id, 'checkedAt', now)
      tickets[#tickets + 1] = {id, tonumber(attempt)}
    end
  end

  if activeUntil < now then
    for _, id in ipairs(redis.call('SMEMBERS', runs)) do
      if get(id, 'state') == 'queued' then pause(id) end
    end
    redis.call('SREM', 'streams:active', room)
  elseif watchedUntil > activeUntil then
    wake(room, watchedUntil)
  elseif activeUntil - now < idleMs * 0.8 then
    lapsing[#lapsing + 1] = room
  end
end
return {tickets, lapsing}
`);

const recordFed = defineStreamScript<null>(`
local id, worker, event = unpack(ARGV)
local holder, reached = get(id, 'worker', 'reached')
if holder == worker then set(id, 'fed', event, 'reached', math.max(reached, event)) end
`);

const release = defineStreamScript<null>(`
local id, worker, losses = unpack(ARGV)
if get(id, 'worker') ~= worker then return end
set(id, 'losses', losses)
pause(id)
`);

function parseCheckpoint(text: string | null | undefined): Checkpoint | undefined {
  return text == null ? undefined : (JSON.parse(text) as Checkpoint);
}

export function createRuleRuns(redis: Redis): RuleRuns {
  return {
    async create(record, request, live) {
      const texts = [record, request, live].map((value) => JSON.stringify(value));
      await create(redis, record.id, live.roomId, ...texts, live.firstEvent - 1);
    },

    async progress(runId) {
      const [state, seq, fed, checkpoint] = await redis.hmget(
        runKey(runId),
        'state',
        'seq',
        'fed',
        'checkpoint',
      );
      if (state == null) return undefined;
      const count = parseCheckpoint(checkpoint)?.count ?? 0;
      return { state: state as RuleProgress['state'], seq: Number(seq), fed: Number(fed), count };
    },

    async tend(idleSeconds) {
      const [tickets, lapsing] = await tend(redis, Math.round(idleSeconds * 1000));
      return { tickets: tickets.map(([runId, attempt]) => ({ runId, attempt })), lapsing };
    },

    async resumption(runId) {
      const [text, checkpoint, reached, losses] = await redis.hmget(
        runKey(runId),
        'live',
        'checkpoint',
        'reached',
        'losses',
      );
      const live = text == null ? undefined : (JSON.parse(text) as LiveInput);
      return (
        live && {
          live,
          checkpoint: parseCheckpoint(checkpoint),
          reached: Number(reached),
          losses: Number(losses),
        }
      );
    },

    async recordFed(runId, workerId, event) {
      await recordFed(redis, runId, workerId, event);
    },

    async release(runId, workerId, losses) {
      await release(redis, runId, workerId, losses);
    },
  };
}
