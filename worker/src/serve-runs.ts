import type { Limits } from '@streamfiddle/core/limits';
import { connectPostgres } from '@streamfiddle/db/postgres';
import { connectRedis } from '@streamfiddle/db/redis';
import { createLiveStreams, createRuleRuns } from '@streamfiddle/db/rules';
import { createRunArchive, createRunClaims, createRunLogs } from '@streamfiddle/db/runs';
import { repeat } from '@streamfiddle/db/timers';
import { answerWorkerCalls, createWorkerRoster, HEARTBEAT_MS } from '@streamfiddle/db/workers';
import type { Executor, ExecutorStatus } from '@streamfiddle/runner';
import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import { createWorkerMethods } from './methods';
import { createRuleTaker } from './rules/rule-taker';
import { createRunTaker } from './runs/run-taker';

export interface ServingConfig {
  databaseUrl: string;
  redisUrl: string;
  limits: Limits;
  logger: Logger;
}

export interface Worker {
  readonly id: string;
  status(): Promise<ExecutorStatus>;
  /** Takes no more runs, ends those it has, and stops the engine. */
  close(): Promise<void>;
}

/** Connects an executor to the queue and to the servers' calls. Closing closes the executor. */
export async function serveRuns(executor: Executor, config: ServingConfig): Promise<Worker> {
  const { redisUrl, limits, logger } = config;
  const id = randomUUID();
  const warn = (message: string) => (err: unknown) => logger.warn({ err }, message);

  const postgres = await connectPostgres(config.databaseUrl);
  const connection = await connectRedis(redisUrl, warn('Redis failed')).catch(
    async (error: unknown) => {
      await postgres.close();
      throw error;
    },
  );
  const { redis, channels } = connection;
  const roster = createWorkerRoster(redis);
  const claims = createRunClaims(redis, id);
  const logs = createRunLogs(redis, channels);
  const archive = createRunArchive(postgres.db, redis, logs);
  const parts = { redisUrl, limits, executor, claims, archive, logger };
  const runs = createRunTaker(parts);
  const rules = createRuleTaker({
    ...parts,
    workerId: id,
    logs,
    streams: createLiveStreams(redis, limits.unwatchedSeconds),
    ruleRuns: createRuleRuns(redis),
  });

  let ready = false;
  const report = (): Promise<void> =>
    roster.report({ id, flinkVersion: executor.flinkVersion, ready });

  /** Whoever learns that the engine is ready finds that runs are being taken. */
  async function status(): Promise<ExecutorStatus> {
    const current = await executor.status();
    if (current.ready !== ready) {
      ready = current.ready;
      await Promise.all([report(), runs.setTaking(ready), rules.setTaking(ready)]);
    }
    return current;
  }

  const methods = createWorkerMethods({ executor, runs, rules, status });
  const stopAnswering = await answerWorkerCalls(channels, id, methods, warn('a call failed'));
  await report();
  // Apart, so that an engine which hangs does not make its worker look dead.
  const timers = [
    repeat(
      HEARTBEAT_MS,
      () => Promise.all([report(), runs.review(), rules.review()]),
      warn('a heartbeat failed'),
    ),
    repeat(HEARTBEAT_MS, status, warn('the engine gave no status')),
  ];

  let closed: Promise<void> | undefined;
  async function close(): Promise<void> {
    await Promise.all([runs.close(), rules.close()]);
    for (const timer of timers) timer.stop();
    stopAnswering();
    await executor.close();
    if (redis.status === 'ready') await roster.leave(id);
    await Promise.all([connection.close(), postgres.close()]);
  }

  return { id, status, close: () => (closed ??= close()) };
}
