import type { Redis } from 'ioredis';
import type { Channels } from '../redis/channels';
import { defineRunScript, logKey } from './run-script';
import { STRANDED_MS } from './storage-full';

/** A page is cut after the event that takes it past this. */
export const PAGE_BYTES = 128 * 1024;

export interface LogHead {
  lastSeq: number;
  ended: boolean;
}

export interface LogPage extends LogHead {
  /** Events as JSON, in order. */
  lines: string[];
}

export interface LogListener {
  appended(lines: string[]): void;
  /** Some appends may have gone unheard. */
  resumed(): void;
}

/** The logs that are in Redis. Reads answer undefined for a run that is not, or is no longer. */
export interface RunLogs {
  page(id: string, after: number): Promise<LogPage | undefined>;
  /** Records that someone is watching. A stranded run is over, but Redis cannot store its end. */
  touch(id: string): Promise<(LogHead & { stranded?: boolean }) | undefined>;
  listen(id: string, listener: LogListener): Promise<() => void>;
}

const page = defineRunScript<[number, string, string[]] | null>(`
local id, from = ARGV[1], '(' .. ARGV[2] .. '-0'
local seq, state = get(id, 'seq', 'state')
if not state then return nil end
local lines, bytes = {}, 0
while bytes < ${PAGE_BYTES} do
  local entries = redis.call('XRANGE', logKey(id), from, '+', 'COUNT', 8)
  for _, entry in ipairs(entries) do
    if bytes >= ${PAGE_BYTES} then break end
    lines[#lines + 1] = entry[2][2]
    bytes = bytes + #entry[2][2]
    from = '(' .. entry[1]
  end
  if #entries < 8 then break end
end
return {tonumber(seq), state, lines}
`);

const touch = defineRunScript<[number, string] | null>(`
local id = ARGV[1]
local seq, state, heldAt, live = get(id, 'seq', 'state', 'heldAt', 'live')
if not state then return nil end
local refused = state ~= 'ended' and type(redis.pcall('HSET', key(id), 'watchedAt', now)) == 'table'
if refused and state == 'running' and not live and now - (heldAt or now) > ${STRANDED_MS} then
  state = 'stranded'
end
return {tonumber(seq), state}
`);

export function createRunLogs(redis: Redis, channels: Channels): RunLogs {
  return {
    async page(id, after) {
      const reply = await page(redis, id, after);
      return reply
        ? { lastSeq: reply[0], ended: reply[1] === 'ended', lines: reply[2] }
        : undefined;
    },

    async touch(id) {
      const reply = await touch(redis, id);
      if (!reply) return undefined;
      const [lastSeq, state] = reply;
      return { lastSeq, ended: state === 'ended', ...(state === 'stranded' && { stranded: true }) };
    },

    listen: (id, listener) =>
      channels.subscribe(logKey(id), {
        message: (text) => listener.appended(text.split('\n')),
        resumed: () => listener.resumed(),
      }),
  };
}
