import { choiceOf, DEFAULT_CHOICES, type Flink } from '@streamfiddle/core/fiddles';
import { FLINKS } from '@streamfiddle/core/versions';
import { Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { runKey } from './run-script';

export interface TicketOptions {
  /** A lower one goes first. */
  priority?: number;
  delayMs?: number;
  /** Counts how often a rule has been resumed. */
  attempt?: number;
  /** The run's version, which is otherwise looked up. */
  flink?: Flink;
}

/**
 * A job is only a ticket with the run's id. Who holds the run is settled by its claim, so a ticket
 * may be added or delivered twice.
 */
export interface RunQueue {
  add(runId: string, options?: TicketOptions): Promise<void>;
  /** Ends a ticket's delay. */
  promote(runId: string): Promise<void>;
  remove(runId: string): Promise<void>;
  close(): Promise<void>;
}

export interface RunConsumer {
  /** Takes tickets only while this is true, which it is not at first. */
  setTaking(taking: boolean): Promise<void>;
  close(): Promise<void>;
}

export type QueueName = 'runs' | 'rules';

/** How soon the ticket of a worker that died before claiming its run goes to another. */
const TICKET_LOCK_MS = 10_000;
const RETRY_MS = 500;

/** Each version has its own, so that a worker sees only the tickets that it can serve. */
function queueName(name: QueueName, flink: Flink = DEFAULT_CHOICES.flink): string {
  return flink === DEFAULT_CHOICES.flink ? name : `${name}-${flink}`;
}

export function createRunQueue(redis: Redis, name: QueueName): RunQueue {
  const queues = new Map<Flink, Queue>();
  for (const flink of FLINKS) {
    const queue = new Queue(queueName(name, flink), {
      connection: redis,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 100 } },
    });
    // The connection's owner reports its errors.
    queue.on('error', () => undefined);
    queues.set(flink, queue);
  }

  async function inEach(work: (queue: Queue) => Promise<unknown>): Promise<void> {
    await Promise.all([...queues.values()].map(work));
  }

  return {
    async add(runId, { priority, delayMs, attempt, flink } = {}) {
      flink ??= choiceOf({ flink: await redis.hget(runKey(runId), 'flink') }, 'flink');
      await queues
        .get(flink)
        ?.add('run', { runId }, { jobId: ticketOf(runId, attempt), priority, delay: delayMs });
    },
    promote: (runId) =>
      inEach(async (queue) => {
        const ticket = await queue.getJob(ticketOf(runId));
        // It fails if the delay has just run out.
        await ticket?.promote().catch(() => undefined);
      }),
    remove: (runId) => inEach((queue) => queue.remove(ticketOf(runId))),
    close: () => inEach((queue) => queue.close()),
  };
}

function ticketOf(runId: string, attempt = 0): string {
  return `${runId}-${attempt}`;
}

export interface ConsumerOptions {
  redisUrl: string;
  name: QueueName;
  flink?: Flink;
  /** How many calls of `take` may be pending. */
  concurrency: number;
  take(runId: string): Promise<void>;
  onError(error: Error): void;
}

export function consumeRunQueue(options: ConsumerOptions): RunConsumer {
  const connection = new Redis(options.redisUrl, {
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MS,
  });
  const worker = new Worker<{ runId: string }>(
    queueName(options.name, options.flink),
    (job) => options.take(job.data.runId),
    {
      connection,
      autorun: false,
      concurrency: options.concurrency,
      lockDuration: TICKET_LOCK_MS,
      stalledInterval: TICKET_LOCK_MS / 2,
      runRetryDelay: RETRY_MS,
    },
  );
  worker.on('error', (error) => {
    // An outage is reported once, by the process's main connection.
    if (connection.status === 'ready') options.onError(error);
  });
  worker.on('failed', (_job, error) => options.onError(error));

  return {
    async setTaking(taking) {
      if (taking) await worker.resume();
      else if (worker.isRunning()) await worker.pause(true);
    },
    async close() {
      // BullMQ would wait for ever to report a ticket as done if Redis went away meanwhile.
      const lost = new Promise((resolve) => connection.once('close', resolve));
      await Promise.race([worker.close(connection.status !== 'ready'), lost]);
      connection.disconnect();
    },
  };
}
