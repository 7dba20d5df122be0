import type { Limits } from '@streamfiddle/core/limits';
import {
  ApartPool,
  FLINK_VERSION,
  FlinkPool,
  type EngineFiles,
  type OutsideCluster,
  type PoolLogger,
  type PoolOptions,
} from '@streamfiddle/flink-pool';
import type { Executor } from './executor';
import { explainStatement } from './explanation';
import { previewMessages } from './messages/preview';
import { writeSinkMessages } from './messages/sink-messages';
import { PlanningGate, type Admit } from './planning-gate';
import { PreparedRuns } from './prepared-runs';
import { Suspects } from './resuming/suspects';
import { Run } from './run';
import type { KafkaCluster } from './tables/kafka-settings';
import { parseStatements, validateFiddle } from './validation';

const DEFAULT_HEAP_MEGABYTES = 1024;

export interface ExecutorOptions {
  /** By default the built-in one. It runs every fiddle, whatever version that names. */
  engine?: EngineFiles;
  limits: Limits;
  /** Holds the engine's temporary folder. */
  home: string;
  logger: PoolLogger;
  heapMegabytes?: number;
  javaHome?: string;
  sandbox?: PoolOptions['sandbox'];
  /** The jars whose classes CREATE FUNCTION may name, as real paths. */
  functionJars?: string[];
  /** The real topics that runs may reach. With none, the engine has no Kafka connector. */
  kafka?: KafkaCluster[];
  /** Runs the jobs that need no stepping. */
  cluster?: OutsideCluster;
  onCannotLaunch?: PoolOptions['onCannotLaunch'];
}

/** Starts an engine and returns at once. Runs wait until it is ready. */
export function createExecutor(options: ExecutorOptions): Executor {
  const {
    limits,
    home,
    logger,
    javaHome,
    cluster,
    kafka = [],
    heapMegabytes = DEFAULT_HEAP_MEGABYTES,
  } = options;
  const poolOptions: PoolOptions = {
    home,
    logger,
    javaHome,
    heapMegabytes,
    cluster,
    engine: options.engine,
    sandbox: options.sandbox,
    functionJars: options.functionJars,
    onCannotLaunch: options.onCannotLaunch,
    withKafka: kafka.length > 0,
    // Slots are only bookkeeping, so there is one for every job that the limits allow, and spares.
    slots: 2 * (limits.openRunsPerWorker * limits.jobsPerRun + limits.rulesPerWorker),
    planningSeconds: limits.planningSeconds,
    stopSeconds: limits.stopSeconds,
    hangSeconds: limits.engineHangSeconds,
    rowBudget: limits,
  };
  const pool = new FlinkPool(poolOptions);
  const apart = new ApartPool(poolOptions);
  const suspects = new Suspects(pool, apart);
  const gate = new PlanningGate(limits.planningRunsPerWorker);
  const services = { pool, suspects, limits, logger, kafka, hasCluster: cluster !== undefined };
  const flinkVersion = options.engine?.release ?? FLINK_VERSION;
  const yielding = { ...services, admit: gate.forValidation };
  const checking = { ...yielding, checkSeconds: limits.checkSeconds };
  const prepared = new PreparedRuns((request, output, hold) => {
    const asRun = gate.forRun();
    const admit: Admit = (...turn) => (hold.isReleased ? asRun : gate.forValidation)(...turn);
    return new Run(request, output, { hold }, { ...services, admit });
  }, limits.preparedRunsPerWorker);
  return {
    flinkVersion,
    execute: (request, output, runOptions = {}) =>
      (runOptions.live ? undefined : prepared.take(request, output)) ??
      new Run(request, output, runOptions, { ...services, admit: gate.forRun() }),
    prepare: async (request, owner) =>
      !gate.isBusy && !suspects.has(request) && prepared.prepare(request, owner),
    validate: (fiddle, { withUsage = false } = {}) => validateFiddle(fiddle, checking, withUsage),
    explain: (request) => explainStatement(request, yielding),
    previewMessages: (request) => previewMessages(request, yielding),
    writeMessages: (rows) => writeSinkMessages(rows, yielding),
    parse: (statements) => parseStatements(statements, checking),
    async status() {
      const [status, jobsApart] = await Promise.all([pool.status(), apart.runningJobs()]);
      return {
        ready: status !== null,
        flinkVersion,
        runningJobs: (status?.runningJobs ?? 0) + jobsApart,
        enginePid: status?.pid ?? null,
      };
    },
    async close() {
      await Promise.all([pool.close(), apart.close()]);
    },
  };
}
