import { randomUUID } from 'node:crypto';
import type {
  Validation,
  Explanation,
  ExplanationRequest,
  StatementFacts,
} from '@streamfiddle/core/validation';
import type { Fiddle, Flink } from '@streamfiddle/core/fiddles';
import type {
  MessageReadings,
  MessagesRequest,
  SinkMessages,
  SinkRows,
} from '@streamfiddle/core/messages';
import type { RunRequest, StopReason } from '@streamfiddle/core/runs';
import type { RunInput, Step } from '@streamfiddle/core/trace';
import type { VersionStanding } from '@streamfiddle/core/versions';
import type { Channels } from '../redis/channels';

/** What a server can ask of one worker, past the queue. */
interface Calls {
  status: { params: null; result: { ready: boolean; flinkVersion: string; runningJobs: number } };
  wake: { params: Flink; result: VersionStanding };
  validate: { params: { fiddle: Fiddle; withUsage: boolean }; result: Validation };
  prepare: { params: { request: RunRequest; owner: string }; result: boolean };
  explain: { params: ExplanationRequest; result: Explanation };
  previewMessages: { params: MessagesRequest; result: MessageReadings };
  writeMessages: { params: SinkRows; result: SinkMessages };
  parse: { params: string[]; result: StatementFacts[] };
  stop: { params: { runId: string; reason: StopReason }; result: null };
  send: { params: { runId: string; input: RunInput }; result: Step };
}

type Method = keyof Calls;

export type WorkerMethods = {
  [Name in Method]: (params: Calls[Name]['params']) => Promise<Calls[Name]['result']>;
};

export type WorkerErrorCode = 'DATA_ERROR' | 'INPUT_CLOSED' | 'BUSY' | 'UNAVAILABLE';

/** Thrown by a worker's method, it is thrown again at the caller. */
export class WorkerError extends Error {
  constructor(
    readonly code: WorkerErrorCode,
    message: string,
  ) {
    super(message);
  }
}

interface Call<Name extends Method> {
  id: number;
  replyTo: string;
  method: Name;
  params: Calls[Name]['params'];
}

interface Reply {
  id: number;
  result?: unknown;
  error?: { code: WorkerErrorCode; message: string };
}

export interface WorkerCaller {
  /** Delivered at most once. Rejects with UNAVAILABLE if the worker is gone or too slow. */
  call<Name extends Method>(
    workerId: string,
    method: Name,
    params: Calls[Name]['params'],
    timeoutMs: number,
  ): Promise<Calls[Name]['result']>;
  close(): void;
}

const NO_ANSWER = { code: 'UNAVAILABLE', message: 'The worker did not answer.' } as const;

export async function createWorkerCaller(channels: Channels): Promise<WorkerCaller> {
  const replyTo = `caller:${randomUUID()}`;
  const pending = new Map<number, (reply: Reply) => void>();
  let calls = 0;

  const settle = (reply: Reply): void => pending.get(reply.id)?.(reply);
  const unsubscribe = await channels.subscribe(replyTo, {
    message: (text) => settle(JSON.parse(text) as Reply),
  });

  return {
    async call(workerId, method, params, timeoutMs) {
      const id = ++calls;
      const replied = new Promise<Reply>((resolve) => pending.set(id, resolve));
      const giveUp = (): void => settle({ id, error: NO_ANSWER });
      const timer = setTimeout(giveUp, timeoutMs);
      channels
        .publishOnce(`worker:${workerId}`, JSON.stringify({ id, replyTo, method, params }))
        .then((listeners) => listeners > 0 || giveUp(), giveUp);

      const { result, error } = await replied;
      clearTimeout(timer);
      pending.delete(id);
      if (error) throw new WorkerError(error.code, error.message);
      return result as Calls[typeof method]['result'];
    },

    close() {
      unsubscribe();
      for (const id of pending.keys()) settle({ id, error: NO_ANSWER });
    },
  };
}

/** Resolves with the function that stops answering. */
export function answerWorkerCalls(
  channels: Channels,
  workerId: string,
  methods: WorkerMethods,
  onError: (error: unknown) => void,
): Promise<() => void> {
  async function replyTo<Name extends Method>({ id, method, params }: Call<Name>): Promise<Reply> {
    try {
      return { id, result: await methods[method](params) };
    } catch (error) {
      if (error instanceof WorkerError)
        return { id, error: { code: error.code, message: error.message } };
      onError(error);
      return {
        id,
        error: { code: 'UNAVAILABLE', message: 'The worker could not do that just now.' },
      };
    }
  }

  return channels.subscribe(`worker:${workerId}`, {
    message(text) {
      const call = JSON.parse(text) as Call<Method>;
      replyTo(call)
        .then((reply) => channels.publish(call.replyTo, JSON.stringify(reply)))
        .catch(onError);
    },
  });
}
