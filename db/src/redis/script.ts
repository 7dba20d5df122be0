import { createHash, randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';

export type Script<Reply> = (redis: Redis, ...args: (string | number)[]) => Promise<Reply>;

/** Far longer than a command is sent again for, once its connection is known to be lost. */
const RECEIPT_SECONDS = 120;

/** Lua that sets `now` in milliseconds by Redis's clock, the one that all processes agree on. */
export const LUA_NOW = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
`;

/**
 * A Lua script, sent by its hash. It names its own keys, so it needs one Redis, not a cluster.
 * ioredis sends a command again when its reply is lost, so the script must be safe to run twice.
 */
export function defineScript<Reply>(lua: string): Script<Reply> {
  const sha = createHash('sha1').update(lua).digest('hex');
  return async (redis, ...args) => {
    try {
      return (await redis.evalsha(sha, 0, ...args)) as Reply;
    } catch (error) {
      if (!(error instanceof Error && error.message.startsWith('NOSCRIPT'))) throw error;
      return (await redis.eval(lua, 0, ...args)) as Reply;
    }
  };
}

/**
 * For a script that is not safe to run twice. Each call leaves a receipt with its reply, which must
 * be small, and a resent call is answered from that. The receipt's key is one more, last, ARGV.
 */
export function defineOnceScript<Reply>(lua: string): Script<Reply> {
  const script = defineScript<Reply>(`
local receipt = redis.call('GET', ARGV[#ARGV])
if receipt then return cmsgpack.unpack(receipt)[1] end
local reply = (function() ${lua}
end)()
redis.call('SET', ARGV[#ARGV], cmsgpack.pack({reply}), 'EX', ${RECEIPT_SECONDS})
return reply
`);
  return (redis, ...args) => script(redis, ...args, `receipt:${randomUUID()}`);
}
