import { createTurns } from '@streamfiddle/core/async';
import type { Flink } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import {
  consumeRunQueue,
  FULL_PATIENCE_MS,
  isStorageFull,
  type RunArchive,
  type RunClaims,
} from '@streamfiddle/db/runs';
import type { Executor } from '@streamfiddle/runner';
import { setTimeout as delay } from 'node:timers/promises';
import type { Logger } from 'pino';
import { holdRun, type HeldRun } from './held-run';
import { Places } from './places';
import { Slots } from './slots';

/** A run that takes longer to plan no longer keeps the next one in the queue. */
const PLANNING_MS = 2000;
/** At shutdown, runs get this long to end by themselves. */
const DRAIN_MS = 2000;

const GAVE_WAY = {
  greed:
    'Stopped to give someone else a turn: every slot was taken, and you had the most runs open.',
  idleness:
    'Stopped to give someone else a turn: every slot was taken, and this run had waited longest for an event.',
};
const NO_ROOM = "Stopped because the server's storage was full.";

export interface RunTaker {
  find(runId: string): Promise<HeldRun | undefined>;
  /** Takes runs only while this is true, which it is not at first. */
  setTaking(taking: boolean): Promise<void>;
  /** Stops the runs that should not go on. Called at each heartbeat. */
  review(): Promise<void>;
  close(): Promise<void>;
}

export interface RunTakerOptions {
  redisUrl: string;
  /** Whose queue it takes from; the executor's. */
  flink?: Flink;
  limits: Limits;
  executor: Executor;
  claims: RunClaims;
  archive: RunArchive;
  logger: Logger;
}

/**
 * Takes runs from the queue only as fast as they can be planned. The rest wait there, where owners
 * take turns, and not in the engine, where the first to come would be served first.
 */
export function createRunTaker(options: RunTakerOptions): RunTaker {
  const { limits, executor, claims, archive, logger } = options;
  /** From before the claim, since a stop or an input can overtake its answer. */
  const claimed = new Map<string, Promise<HeldRun | undefined>>();
  const held = new Places<HeldRun>(limits.openRunsPerWorker);
  const inTurn = createTurns();
  const unstored = new Set<Promise<void>>();
  // Each of the consumer's lanes owns a slot, hands it to the run it takes, and waits for another.
  const lanes = Math.min(limits.planningRunsPerWorker + 1, limits.openRunsPerWorker);
  const slots = new Slots(limits.openRunsPerWorker - lanes);
  let closing = false;
  let taking = false;
  let fullSince: number | undefined;

  async function claim(runId: string): Promise<HeldRun | undefined> {
    const run = await claims.claim(runId, executor.flinkVersion);
    return run && holdRun(run, executor, claims);
  }

  async function seeOut(run: HeldRun): Promise<void> {
    held.add(run);
    const { status, stopReason, error, elapsedMs } = await run.ended;
    claimed.delete(run.id);
    if (held.remove(run)) slots.give();
    // A check is several runs in a row, and each would otherwise wait for a heartbeat.
    if (held.isFull) inTurn(makeRoom).catch((err: unknown) => logger.warn({ err }, 'no room made'));
    logger.info({ runId: run.id, status, stopReason, code: error?.code, elapsedMs }, 'run ended');
    await archive.store(run.id).catch((err: unknown) => {
      logger.warn({ err, runId: run.id }, 'run not stored yet; a server will try again');
    });
  }

  /** Undefined if the run is not to be had. A ticket that is left unclaimed is added again. */
  async function start(runId: string): Promise<HeldRun | undefined> {
    if (closing || claimed.has(runId)) return undefined;
    const claiming = claim(runId);
    claimed.set(runId, claiming);
    let run: HeldRun | undefined;
    try {
      run = await claiming;
    } finally {
      if (!run) claimed.delete(runId);
    }
    if (!run) return undefined;
    const stored = seeOut(run).finally(() => unstored.delete(stored));
    unstored.add(stored);
    return run;
  }

  async function take(runId: string): Promise<void> {
    const run = await start(runId);
    if (!run) return;
    await Promise.race([run.planned, delay(PLANNING_MS, undefined, { ref: false })]);
    await slots.take();
  }

  const consumer = consumeRunQueue({
    redisUrl: options.redisUrl,
    name: 'runs',
    flink: options.flink,
    concurrency: lanes,
    take,
    onError: (err) => logger.warn({ err }, 'the queue failed'),
  });

  /** A quiet run writes nothing, so it would not notice by itself. */
  function stopIfStorageStaysFull(run: HeldRun, error: unknown): never {
    if (isStorageFull(error)) {
      fullSince ??= performance.now();
      if (performance.now() - fullSince >= FULL_PATIENCE_MS) run.stop('shutdown', NO_ROOM);
    }
    throw error;
  }

  async function reviewStanding(run: HeldRun): Promise<void> {
    const standing = await claims
      .standing(run.id)
      .catch((error: unknown) => stopIfStorageStaysFull(run, error));
    if (!standing.held) run.stop('shutdown');
    else if (standing.stop) run.stop(standing.stop);
    else if (standing.unwatchedMs > limits.unwatchedSeconds * 1000) run.stop('unwatched');
  }

  /** The newcomer is started from here, as the front of the queue may be the crowder's own run. */
  async function makeRoom(): Promise<void> {
    for (let freed = held.restIdleRuns(); freed > 0; freed--) slots.give();
    if (!held.isFull || !taking) return;
    for (const waiting of await claims.waiting(options.flink)) {
      const opening = held.openingFor(waiting);
      if (!opening || !(await start(waiting.id))) continue;
      slots.borrow();
      if (opening.yields) opening.yields.stop('time', GAVE_WAY[opening.because]);
    }
  }

  return {
    find: async (runId) => claimed.get(runId),

    setTaking(wanted) {
      taking = wanted;
      return consumer.setTaking(wanted && !closing);
    },

    async review() {
      await Promise.all(held.all.map(reviewStanding));
      fullSince = undefined;
      await inTurn(makeRoom);
    },

    async close() {
      closing = true;
      const consumerClosed = consumer.close();
      await Promise.allSettled(claimed.values());
      await Promise.race([Promise.all(unstored), delay(DRAIN_MS, undefined, { ref: false })]);
      for (const run of held.all) run.stop('shutdown');
      await Promise.all([...unstored, consumerClosed]);
    },
  };
}
