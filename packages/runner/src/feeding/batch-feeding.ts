import type { JobInput } from './job-input';
import { ROWS_PER_PUSH, type JobPort } from './job-port';

/** A batch join reads one side to its end while it blocks the other, so no scan waits its turn. */
export async function feedBatch(
  port: JobPort,
  inputs: JobInput[],
  stop: AbortSignal,
): Promise<void> {
  const feedScan = async (input: JobInput, feed: string, scan: number): Promise<void> => {
    for (let at = 0; at < input.backlog.length && !stop.aborted; at += ROWS_PER_PUSH) {
      await port.pushToScan(input, scan, input.backlog.slice(at, at + ROWS_PER_PUSH));
    }
    if (!stop.aborted) await port.job.signal(feed, { type: 'STOP' });
  };
  await Promise.all(
    inputs.map(async (input) => {
      await Promise.all(input.feeds.map(({ id }, scan) => feedScan(input, id, scan)));
      input.ended = true;
    }),
  );
}
