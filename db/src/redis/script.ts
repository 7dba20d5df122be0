import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';

export type Script<Reply> = (redis: Redis, ...args: (string | number)[]) => Promise<Reply>;

/** Lua that sets `now` in milliseconds by Redis's clock, the one that all processes agree on. */
export const LUA_NOW = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
`;

/** A Lua script, sent by its hash. It names its own keys, so it needs one Redis, not a cluster. */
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
