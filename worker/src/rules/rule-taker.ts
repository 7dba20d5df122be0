import type { Flink } from '@streamfiddle/core/fiddles';
import { consumeRunQueue, type RunArchive } from '@streamfiddle/db/runs';
import type { Logger } from 'pino';
import { holdRule, type HeldRule, type RuleParts } from './held-rule';

export interface RuleTaker {
  find(runId: string): Promise<HeldRule | undefined>;
  /** Takes rules only while this is true, which it is not at first. */
  setTaking(taking: boolean): Promise<void>;
  /** Called at each heartbeat. */
  review(): Promise<void>;
  /** Hands its rules back, for other workers to resume. */
  close(): Promise<void>;
}

export interface RuleTakerOptions extends RuleParts {
  redisUrl: string;
  /** Whose queue it takes from; the executor's. */
  flink?: Flink;
  archive: RunArchive;
  logger: Logger;
}

/** Rules have a queue and slots of their own, so that they never keep a run waiting. */
export function createRuleTaker(options: RuleTakerOptions): RuleTaker {
  const { workerId, executor, claims, ruleRuns, archive, logger } = options;
  const claimed = new Map<string, Promise<HeldRule | undefined>>();
  const taking = new Set<Promise<void>>();
  let closing = false;

  async function claim(runId: string): Promise<HeldRule | undefined> {
    const run = await claims.claim(runId, executor.flinkVersion);
    return run && holdRule(run, options);
  }

  async function execute(runId: string): Promise<void> {
    const claiming = claim(runId);
    claimed.set(
      runId,
      claiming.catch(() => undefined),
    );
    try {
      const rule = await claiming;
      await rule?.done;
    } finally {
      // Whatever went wrong, a rule that nothing executes must not stay this worker's.
      await ruleRuns.release(runId, workerId, 0).finally(() => claimed.delete(runId));
    }
    await archive.store(runId);
  }

  const consumer = consumeRunQueue({
    redisUrl: options.redisUrl,
    name: 'rules',
    flink: options.flink,
    concurrency: options.limits.rulesPerWorker,
    async take(runId) {
      if (closing || claimed.has(runId)) return;
      const executing = execute(runId);
      taking.add(executing);
      await executing.finally(() => taking.delete(executing));
    },
    onError: (err) => logger.warn({ err }, 'a rule was not seen through'),
  });

  async function held(): Promise<HeldRule[]> {
    return (await Promise.all(claimed.values())).filter((rule) => rule !== undefined);
  }

  return {
    find: async (runId) => claimed.get(runId),

    setTaking: (wanted) => consumer.setTaking(wanted && !closing),

    async review() {
      await Promise.all((await held()).map((rule) => rule.review()));
    },

    async close() {
      closing = true;
      const consumerClosed = consumer.close();
      for (const rule of await held()) rule.pause();
      await Promise.allSettled([...taking, consumerClosed]);
    },
  };
}
