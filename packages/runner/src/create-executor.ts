import type { Limits } from '@streamfiddle/core/limits';
import {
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
import { PlanningGate } from './planning-gate';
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
  const pool = new FlinkPool({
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
  });
  const gate = new PlanningGate(limits.planningRunsPerWorker);
  const services = { pool, limits, logger, kafka, hasCluster: cluster !== undefined };
  const flinkVersion = options.engine?.release ?? FLINK_VERSION;
  const yielding = { ...services, admit: gate.forValidation };
  return {
    flinkVersion,
    execute: (request, output, runOptions = {}) =>
      new Run(request, output, runOptions, { ...services, admit: gate.forRun() }),
    validate: (fiddle, { withUsage = false } = {}) => validateFiddle(fiddle, yielding, withUsage),
    explain: (request) => explainStatement(request, yielding),
    previewMessages: (request) => previewMessages(request, yielding),
    writeMessages: (rows) => writeSinkMessages(rows, yielding),
    parse: (statements) => parseStatements(statements, yielding),
    async status() {
      const status = await pool.status();
      return {
        ready: status !== null,
        flinkVersion,
        runningJobs: status?.runningJobs ?? 0,
        enginePid: status?.pid ?? null,
      };
    },
    close: () => pool.close(),
  };
}
