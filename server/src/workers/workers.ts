import type {
  Validation,
  Explanation,
  ExplanationRequest,
  StatementFacts,
} from '@streamfiddle/core/validation';
import { choiceOf, type Choices, type Fiddle, type Flink } from '@streamfiddle/core/fiddles';
import type {
  MessageReadings,
  MessagesRequest,
  SinkMessages,
  SinkRows,
} from '@streamfiddle/core/messages';
import type { RunRequest } from '@streamfiddle/core/runs';
import type { VersionStanding } from '@streamfiddle/core/versions';
import type { Channels, Redis } from '@streamfiddle/db/redis';
import { repeat } from '@streamfiddle/db/timers';
import {
  createWorkerCaller,
  createWorkerRoster,
  HEARTBEAT_MS,
  WorkerError,
  type WorkerCaller,
  type WorkerEntry,
  type WorkerErrorCode,
} from '@streamfiddle/db/workers';
import { setTimeout as delay } from 'node:timers/promises';
import type { Logger } from 'pino';
import { Refusal } from '../http/refusal';
import { standingOf, workerFor } from '../versions/routing';

const STATUS_TIMEOUT_MS = 5000;
const PLANNER_TIMEOUT_MS = 20_000;
const READY_POLL_MS = 100;

const HTTP_STATUS: Record<WorkerErrorCode, number> = {
  DATA_ERROR: 400,
  INPUT_CLOSED: 409,
  BUSY: 429,
  UNAVAILABLE: 503,
};

export interface Health {
  flinkVersion: string;
  workers: number;
  runningJobs: number;
}

/** The workers as one server sees them. */
export interface Workers {
  /** At most a heartbeat old. */
  known(): readonly WorkerEntry[];
  standing(flink: Flink): VersionStanding;
  /** Has a worker start that version's engine. Rejects with a Refusal. */
  wake(flink: Flink): Promise<VersionStanding>;
  /** Rejects with a Refusal. */
  call: WorkerCaller['call'];
  /** This and the next four ask any worker that serves the version, and reject with a Refusal. */
  validate(fiddle: Fiddle, options?: { withUsage?: boolean }): Promise<Validation>;
  explain(request: ExplanationRequest): Promise<Explanation>;
  previewMessages(request: MessagesRequest): Promise<MessageReadings>;
  writeMessages(rows: SinkRows): Promise<SinkMessages>;
  /** Whether a worker now holds the run, planned. Never rejects. */
  prepare(request: RunRequest, owner: string): Promise<boolean>;
  /** Waits for an engine, as a run would, until the signal aborts. */
  parse(statements: string[], signal: AbortSignal): Promise<StatementFacts[]>;
  /** Asks each worker now. Undefined if none is ready. */
  health(): Promise<Health | undefined>;
  close(): void;
}

export async function connectWorkers(
  redis: Redis,
  channels: Channels,
  logger: Logger,
): Promise<Workers> {
  const roster = createWorkerRoster(redis);
  const caller = await createWorkerCaller(channels);
  let known = await roster.list();

  const refresh = async (): Promise<WorkerEntry[]> => (known = await roster.list());
  const refreshing = repeat(HEARTBEAT_MS, refresh, (err) =>
    logger.warn({ err }, 'workers not listed'),
  );

  const call: Workers['call'] = async (workerId, method, params, timeoutMs) => {
    try {
      return await caller.call(workerId, method, params, timeoutMs);
    } catch (error) {
      if (!(error instanceof WorkerError)) throw error;
      throw new Refusal(HTTP_STATUS[error.code], error.code, error.message);
    }
  };

  const serving = (choices: Choices): string => workerFor(known, choiceOf(choices, 'flink'));

  return {
    known: () => known,

    standing: (flink) => standingOf(known, flink),

    async wake(flink) {
      const standing = await call(serving({ flink }), 'wake', flink, STATUS_TIMEOUT_MS);
      await refresh();
      return standing;
    },

    call,

    validate: async (fiddle, { withUsage = false } = {}) =>
      call(serving(fiddle), 'validate', { fiddle, withUsage }, PLANNER_TIMEOUT_MS),

    async prepare(request, owner) {
      try {
        return await call(serving(request), 'prepare', { request, owner }, PLANNER_TIMEOUT_MS);
      } catch {
        return false;
      }
    },

    explain: async (request) => call(serving(request), 'explain', request, PLANNER_TIMEOUT_MS),

    previewMessages: async (request) =>
      call(serving(request), 'previewMessages', request, PLANNER_TIMEOUT_MS),

    writeMessages: async (rows) => call(serving(rows), 'writeMessages', rows, PLANNER_TIMEOUT_MS),

    async parse(statements, signal) {
      while (!signal.aborted && !known.some(({ ready }) => ready)) await delay(READY_POLL_MS);
      return call(serving({}), 'parse', statements, PLANNER_TIMEOUT_MS);
    },

    async health() {
      const answers = await Promise.allSettled(
        (await refresh()).map(({ id }) => caller.call(id, 'status', null, STATUS_TIMEOUT_MS)),
      );
      const ready = answers.flatMap((answer) =>
        answer.status === 'fulfilled' && answer.value.ready ? [answer.value] : [],
      );
      if (!ready[0]) return undefined;
      if (!known.some((worker) => worker.ready)) await refresh();
      return {
        flinkVersion: ready[0].flinkVersion,
        workers: ready.length,
        runningJobs: ready.reduce((jobs, worker) => jobs + worker.runningJobs, 0),
      };
    },

    close() {
      refreshing.stop();
      caller.close();
    },
  };
}
