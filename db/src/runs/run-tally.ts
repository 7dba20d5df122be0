import type { RunOutcome } from '@streamfiddle/core/runs';
import type { Redis } from 'ioredis';
import { defineOnceScript } from '../redis/script';

const STATUSES = ['finished', 'stopped', 'failed'] as const;

export interface RunTally {
  open: number;
  waiting: number;
  ended: { status: RunOutcome['status']; count: number; elapsedMs: number }[];
}

const tally = defineOnceScript<null>(`
redis.call('HINCRBY', 'runs:tally', ARGV[1], 1)
redis.call('HINCRBY', 'runs:tally', ARGV[1] .. 'Ms', ARGV[2])
`);

export async function tallyRun(redis: Redis, { status, elapsedMs }: RunOutcome): Promise<void> {
  await tally(redis, status, Math.round(elapsedMs));
}

export async function readRunTally(redis: Redis): Promise<RunTally> {
  const [open, waiting, totals] = await Promise.all([
    redis.scard('runs:open'),
    redis.zcard('runs:waiting'),
    redis.hgetall('runs:tally'),
  ]);
  const ended = STATUSES.map((status) => ({
    status,
    count: Number(totals[status] ?? 0),
    elapsedMs: Number(totals[`${status}Ms`] ?? 0),
  }));
  return { open, waiting, ended };
}
