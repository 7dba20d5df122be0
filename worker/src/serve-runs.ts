import type { Limits } from '@streamfiddle/core/limits';
import { connectPostgres } from '@streamfiddle/db/postgres';
import { connectRedis } from '@streamfiddle/db/redis';
import { createLiveStreams, createRuleRuns } from '@streamfiddle/db/rules';
import { createRunArchive, createRunClaims, createRunLogs } from '@streamfiddle/db/runs';
import { repeat } from '@streamfiddle/db/timers';
import { answerWorkerCalls, createWorkerRoster, HEARTBEAT_MS } from '@streamfiddle/db/workers';
import type { ExecutorStatus, ServedVersion } from '@streamfiddle/runner';
import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { Logger } from 'pino';
import { createWorkerMethods } from './methods';
import { Station } from './station';

const PATIENCE_MS = 2000;

export interface ServingConfig {
  databaseUrl: string;
  redisUrl: string;
  limits: Limits;
  logger: Logger;
}

export interface Worker {
  readonly id: string;
  status(): Promise<ExecutorStatus>;
  /** Takes no more runs, ends those it has, and stops its engines. */
  close(): Promise<void>;
}

/** Connects executors to their queues and to the servers' calls. Closing closes them. */
export async function serveRuns(
  [warm, ...others]: [ServedVersion, ...ServedVersion[]],
  config: ServingConfig,
): Promise<Worker> {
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
  const parts = {
    redisUrl,
    limits,
    claims,
    archive,
    logger,
    workerId: id,
    logs,
    streams: createLiveStreams(redis, limits.unwatchedSeconds),
    ruleRuns: createRuleRuns(redis),
  };
  const main = new Station(warm, parts);
  const stations = [main, ...others.map((served) => new Station(served, parts))];
  const takers = stations.flatMap(({ runs, rules }) => [runs, rules]);

  const report = (): Promise<void> =>
    roster.report({
      id,
      flinkVersion: warm.executor.flinkVersion,
      ready: main.standing.state === 'ready',
      versions: stations.map(({ standing }) => standing),
    });

  /** The jobs of an engine that is slow to answer are left out, so that it holds up no other. */
  async function status(): Promise<ExecutorStatus> {
    const besides = stations
      .slice(1)
      .map((station) =>
        Promise.race([station.status(report), delay(PATIENCE_MS, undefined, { ref: false })]),
      );
    const [own, ...rest] = await Promise.all([main.status(report), ...besides]);
    const jobs = rest.reduce((sum, each) => sum + (each?.runningJobs ?? 0), own.runningJobs);
    return { ...own, runningJobs: jobs };
  }

  const methods = createWorkerMethods({ stations, status, report });
  const stopAnswering = await answerWorkerCalls(channels, id, methods, warn('a call failed'));
  await report();
  // Apart, so that an engine which hangs does not make its worker look dead.
  const timers = [
    repeat(
      HEARTBEAT_MS,
      () => Promise.all([report(), ...takers.map((taker) => taker.review())]),
      warn('a heartbeat failed'),
    ),
    repeat(HEARTBEAT_MS, status, warn('the engine gave no status')),
  ];

  let closed: Promise<void> | undefined;
  async function close(): Promise<void> {
    await Promise.all(takers.map((taker) => taker.close()));
    for (const timer of timers) timer.stop();
    stopAnswering();
    await Promise.all(stations.map(({ served }) => served.executor.close()));
    if (redis.status === 'ready') await roster.leave(id);
    await Promise.all([connection.close(), postgres.close()]);
  }

  return { id, status, close: () => (closed ??= close()) };
}
