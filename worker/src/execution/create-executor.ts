import type { Limits } from '@streamfiddle/core/limits';
import { FLINK_VERSION, FlinkPool, type PoolLogger } from '@streamfiddle/flink-pool';
import { checkFiddle } from './check';
import type { Executor } from './executor';
import { PlanningGate } from './planning-gate';
import { Run } from './run';

const DEFAULT_HEAP_MEGABYTES = 1024;

export interface ExecutorOptions {
  limits: Limits;
  /** Holds the engine's temporary folder. */
  home: string;
  logger: PoolLogger;
  heapMegabytes?: number;
  javaHome?: string;
}

/** Starts an engine and returns at once. Runs wait until it is ready. */
export function createExecutor(options: ExecutorOptions): Executor {
  const { limits, home, logger, javaHome, heapMegabytes = DEFAULT_HEAP_MEGABYTES } = options;
  const pool = new FlinkPool({
    home,
    logger,
    javaHome,
    heapMegabytes,
    // Slots are only bookkeeping, so there is one for every job that the limits allow, and spares.
    slots: 2 * limits.openRunsPerWorker * limits.jobsPerRun,
    planningSeconds: limits.planningSeconds,
    stopSeconds: limits.stopSeconds,
    hangSeconds: limits.engineHangSeconds,
  });
  const gate = new PlanningGate(limits.planningRunsPerWorker);
  return {
    flinkVersion: FLINK_VERSION,
    execute: (request, output, runOptions = {}) =>
      new Run(request, output, runOptions, { pool, limits, logger, admit: gate.forRun() }),
    check: (fiddle) => checkFiddle(fiddle, { pool, limits, logger, admit: gate.forChecks }),
    async status() {
      const status = await pool.status();
      return {
        ready: status !== null,
        flinkVersion: FLINK_VERSION,
        runningJobs: status?.runningJobs ?? 0,
        enginePid: status?.pid ?? null,
      };
    },
    close: () => pool.close(),
  };
}
