import { choiceOf } from '@streamfiddle/core/fiddles';
import type { RunRequest } from '@streamfiddle/core/runs';
import type { Redis } from 'ioredis';
import type { RunRecord } from '../runs/run-record';
import { LEDGER_FIELD, runKey } from '../runs/run-script';
import { defineOnceStreamScript, defineStreamScript } from './stream-script';

/** A queued rule's ticket is added again this often, in case it never was. */
const TICKET_AGAIN_MS = 3000;
/** A rule that starts sooner than this is not told its place in line. */
const PLACE_AFTER_MS = 1500;

/** Which events a rule's run reads. */
export interface LiveInput {
  roomId: string;
  epoch: string;
  firstEvent: number;
}

/** What a rule has put in its log, written together with the log so that the two always agree. */
export interface Ledger {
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
  /** The latest event of the log that says that alerts may be missing or repeated. */
  inexact?: { seq: number; message: string };
  /** What to say of each job whose events come late, by the job's number. */
  late?: Record<number, string | undefined>;
}

export interface RuleProgress {
  state: 'paused' | 'queued' | 'running' | 'ended';
  seq: number;
  /** The last event given to Flink, which goes back for a replay. */
  fed: number;
  /** Among the rules that wait for a worker; 1 is next. */
  place: number | null;
  ledger: Ledger | undefined;
}

export interface Resumption {
  live: LiveInput;
  /** Undefined if it has not run before. */
  ledger: Ledger | undefined;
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
  /** Makes a paused copy of a run and its log, under another id. False if it has ended or is gone. */
  setAside(runId: string, copyId: string): Promise<boolean>;
  /** Lets a run that was set aside be resumed, like any that is paused. */
  takeUp(runId: string, roomId: string): Promise<void>;
  /** Deletes a run that was set aside. */
  forget(runId: string): Promise<void>;
  /**
   * Queues the paused rules of active streams, and lets go of streams that are idle. Answers the
   * tickets to add, and the rooms whose streams will soon be idle unless someone is there.
   */
  tend(idleSeconds: number): Promise<{ tickets: RuleTicket[]; lapsing: string[] }>;
  resumption(runId: string): Promise<Resumption | undefined>;
  recordFed(runId: string, workerId: string, event: number): Promise<void>;
  release(runId: string, workerId: string, losses: number): Promise<void>;
}

const JOIN_LINE = `
local function joinLine(id)
  set(id, 'state', 'queued', 'queuedAt', now)
  redis.call('ZADD', 'rules:waiting', redis.call('INCR', 'runs:count'), id)
end`;

const create = defineOnceStreamScript<null>(`${JOIN_LINE}
local id, room, record, request, live, before, flink = unpack(ARGV)
set(id, 'record', record, 'request', request, 'live', live, 'owner', room, 'flink', flink,
  'seq', 0, 'attempt', 0, 'fed', before, 'reached', before,
  'requestedAt', now, 'watchedAt', now, 'checkedAt', now)
redis.call('SADD', 'runs:open', id)
redis.call('SADD', streamKey(room) .. ':runs', id)
joinLine(id)
`);

const progress = defineStreamScript<
  [RuleProgress['state'], number, number, number, string] | null
>(`
local state, seq, fed, queuedAt, ledger =
  get(ARGV[1], 'state', 'seq', 'fed', 'queuedAt', '${LEDGER_FIELD}')
if not state then return nil end
local ahead = redis.call('ZRANK', 'rules:waiting', ARGV[1])
local place = ahead and now - queuedAt >= ${PLACE_AFTER_MS} and ahead + 1 or 0
return {state, tonumber(seq), tonumber(fed), place, ledger or ''}
`);

const setAside = defineOnceStreamScript<number>(`
local id, copy = unpack(ARGV)
local state, record, stop = get(id, 'state', 'record', 'stop')
if not state or state == 'ended' or stop then return 0 end
redis.call('COPY', key(id), key(copy))
redis.call('COPY', logKey(id), logKey(copy))
record = cjson.decode(record)
record.id = copy
set(copy, 'record', cjson.encode(record))
pause(copy)
return 1
`);

const takeUp = defineStreamScript<null>(`
redis.call('SADD', streamKey(ARGV[2]) .. ':runs', ARGV[1])
`);

const forget = defineStreamScript<null>(`
if get(ARGV[1], 'state') == 'paused' then redis.call('DEL', key(ARGV[1]), logKey(ARGV[1])) end
`);

// The tickets of a reply that is lost are named again after a while.
const tend = defineStreamScript<[[string, number][], string[]]>(`${JOIN_LINE}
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
      set(id, 'attempt', attempt)
      joinLine(id)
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

function parseLedger(text: string | null | undefined): Ledger | undefined {
  return text ? (JSON.parse(text) as Ledger) : undefined;
}

export function createRuleRuns(redis: Redis): RuleRuns {
  return {
    async create(record, request, live) {
      const texts = [record, request, live].map((value) => JSON.stringify(value));
      const flink = choiceOf(request, 'flink');
      await create(redis, record.id, live.roomId, ...texts, live.firstEvent - 1, flink);
    },

    async progress(runId) {
      const reply = await progress(redis, runId);
      if (!reply) return undefined;
      const [state, seq, fed, place, ledger] = reply;
      return { state, seq, fed, place: place || null, ledger: parseLedger(ledger) };
    },

    setAside: async (runId, copyId) => (await setAside(redis, runId, copyId)) === 1,

    async takeUp(runId, roomId) {
      await takeUp(redis, runId, roomId);
    },

    async forget(runId) {
      await forget(redis, runId);
    },

    async tend(idleSeconds) {
      const [tickets, lapsing] = await tend(redis, Math.round(idleSeconds * 1000));
      return { tickets: tickets.map(([runId, attempt]) => ({ runId, attempt })), lapsing };
    },

    async resumption(runId) {
      const [text, ledger, reached, losses] = await redis.hmget(
        runKey(runId),
        'live',
        LEDGER_FIELD,
        'reached',
        'losses',
      );
      const live = text == null ? undefined : (JSON.parse(text) as LiveInput);
      return (
        live && {
          live,
          ledger: parseLedger(ledger),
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
