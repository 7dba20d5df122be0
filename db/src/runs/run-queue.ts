import { Queue, Worker } from 'bullmq';
import { Redis } from 'ioredis';

export interface TicketOptions {
  /** A lower one goes first. */
  priority?: number;
  delayMs?: number;
  /** Counts how often a rule has been resumed. */
  attempt?: number;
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

export function createRunQueue(redis: Redis, name: QueueName): RunQueue {
  const queue = new Queue(name, {
    connection: redis,
    defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    streams: { events: { maxLen: 100 } },
  });
  // The connection's owner reports its errors.
  queue.on('error', () => undefined);

  return {
    async add(runId, { priority, delayMs, attempt } = {}) {
      await queue.add(
        'run',
        { runId },
        { jobId: ticketOf(runId, attempt), priority, delay: delayMs },
      );
    },
    async promote(runId) {
      const ticket = await queue.getJob(ticketOf(runId));
      // It fails if the delay has just run out.
      await ticket?.promote().catch(() => undefined);
    },
    async remove(runId) {
      await queue.remove(ticketOf(runId));
    },
    close: () => queue.close(),
  };
}

function ticketOf(runId: string, attempt = 0): string {
  return `${runId}-${attempt}`;
}

export interface ConsumerOptions {
  redisUrl: string;
  name: QueueName;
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
    options.name,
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
