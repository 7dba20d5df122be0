import { RunState, type RunEvent, type StopReason } from '@streamfiddle/core/runs';
import type { RunInput, Step } from '@streamfiddle/core/trace';
import type { Database } from '@streamfiddle/db/postgres';
import type { Channels, Redis } from '@streamfiddle/db/redis';
import {
  createOpenRuns,
  createRunArchive,
  createRunLogs,
  createRunQueue,
  type RunInfo,
} from '@streamfiddle/db/runs';
import type { ServerConfig } from '../config';
import { Refusal } from '../http/refusal';
import type { Workers } from '../workers/workers';
import { createAdmission, type Submit } from './run-admission';
import { createRunReader } from './run-reader';
import { recordRun } from './run-recording';
import { startUpkeep } from './run-upkeep';
import { sharedLookup } from './shared-lookup';
import { createStoredResults } from './stored-results';

export type { RunInfo };
export type { SubmitOptions } from './run-admission';

const RUN_ID = /^[\w-]{1,64}$/;
const STOP_TIMEOUT_MS = 2000;
const INPUT_TIMEOUT_MS = 60_000;

/** Runs as the server's features see them. Nothing here checks a token: routes do. */
export interface Runs {
  /** Throws a Refusal if the fiddle is over a limit or the queue is full. */
  submit: Submit;
  find(id: string): Promise<RunInfo | undefined>;
  /**
   * The log after the cursor, live until the run ends. After the signal aborts, it yields what the
   * log held by then. Reading counts as watching.
   */
  read(id: string, after: number, signal?: AbortSignal): AsyncGenerator<RunEvent[]>;
  /** The fold of the log once the run has ended, or as it stands when the signal aborts. */
  wait(id: string, signal?: AbortSignal): Promise<RunState>;
  /** Does nothing to a run that has ended. */
  stop(id: string, reason?: StopReason): Promise<void>;
  /** Resolves once Flink has processed the input; throws a Refusal if it cannot be taken. */
  send(id: string, input: RunInput): Promise<Step>;
  /** The id of a run in Postgres that holds this one's log so far: its own, if it has ended. */
  record(run: RunInfo): Promise<string>;
  close(): Promise<void>;
}

export interface RunsOptions {
  config: ServerConfig;
  db: Database;
  redis: Redis;
  channels: Channels;
  workers: Workers;
}

export function createRuns({ config, db, redis, channels, workers }: RunsOptions): Runs {
  const { limits, logger } = config;
  const openRuns = createOpenRuns(redis);
  const logs = createRunLogs(redis, channels);
  const archive = createRunArchive(db, redis, logs);
  const queue = createRunQueue(redis, 'runs');
  const reader = createRunReader({
    logs,
    archive,
    unwatchedSeconds: limits.unwatchedSeconds,
    logger,
  });
  const results = createStoredResults(reader, openRuns, archive);
  const upkeep = startUpkeep({ config, redis, queue, archive });

  async function find(id: string): Promise<RunInfo | undefined> {
    if (!RUN_ID.test(id)) return undefined;
    return (await openRuns.find(id)) ?? (await archive.find(id));
  }

  /** Waits for a queued run to start, so that input can follow its request at once. */
  async function workerOf(id: string): Promise<string> {
    let run = await openRuns.find(id);
    if (run && !run.ended && run.workerId === null) {
      for await (const events of reader.read(id, 0, AbortSignal.timeout(INPUT_TIMEOUT_MS))) {
        if (events.some(({ type }) => type !== 'queued')) break;
      }
      run = await openRuns.find(id);
    }
    if (!run || run.ended) throw new Refusal(409, 'INPUT_CLOSED', 'The run has ended.');
    if (run.workerId === null) throw new Refusal(409, 'NOT_STARTED', 'The run is still queued.');
    return run.workerId;
  }

  return {
    submit: createAdmission({
      openRuns,
      queue,
      results,
      workers,
      limits,
      logger,
      onAnswered: upkeep.store,
    }),

    find: sharedLookup(find),

    read: (id, after, signal) => reader.read(id, after, signal),

    async wait(id, signal) {
      const state = new RunState();
      for await (const events of reader.read(id, 0, signal)) {
        for (const event of events) state.apply(event);
      }
      return state;
    },

    async stop(id, reason = 'user') {
      const { ended, workerId } = await openRuns.stop(id, reason);
      if (ended) {
        upkeep.store(id);
        await queue.remove(id);
      } else if (workerId !== null) {
        // A worker that misses this finds the wish at its next heartbeat.
        await workers
          .call(workerId, 'stop', { runId: id, reason }, STOP_TIMEOUT_MS)
          .catch(() => null);
      }
    },

    send: async (id, input) =>
      workers.call(await workerOf(id), 'send', { runId: id, input }, INPUT_TIMEOUT_MS),

    record: (run) => recordRun(run, reader, archive),

    async close() {
      reader.close();
      await upkeep.close();
      await queue.close();
    },
  };
}
