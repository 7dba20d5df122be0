import type { RunOutcome } from '@streamfiddle/core/runs';
import type { Redis } from 'ioredis';

const STATUSES = ['finished', 'stopped', 'failed'] as const;

export interface RunTally {
  open: number;
  waiting: number;
  ended: { status: RunOutcome['status']; count: number; elapsedMs: number }[];
}

export async function tallyRun(redis: Redis, { status, elapsedMs }: RunOutcome): Promise<void> {
  await redis
    .multi()
    .hincrby('runs:tally', status, 1)
    .hincrby('runs:tally', `${status}Ms`, Math.round(elapsedMs))
    .exec();
}

export async function readRunTally(redis: Redis): Promise<RunTally> {
  const [open, waiting, tally] = await Promise.all([
    redis.scard('runs:open'),
    redis.zcard('runs:waiting'),
    redis.hgetall('runs:tally'),
  ]);
  const ended = STATUSES.map((status) => ({
    status,
    count: Number(tally[status] ?? 0),
    elapsedMs: Number(tally[`${status}Ms`] ?? 0),
  }));
  return { open, waiting, ended };
}
