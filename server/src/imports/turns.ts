import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../http/refusal';

/** Each waiting request holds its file in memory. */
const MOST_WAITING = 30;

/**
 * Runs work that holds the server's one thread, a piece at a time. After each piece it rests for
 * as long as the piece took, so rooms and runs always keep half of the thread.
 */
export function createTurns(): <Result>(work: () => Result) => Promise<Result> {
  let free: Promise<unknown> = Promise.resolve();
  let waiting = 0;
  return async (work) => {
    if (waiting >= MOST_WAITING) {
      throw new Refusal(429, 'BUSY', 'Many files are being read just now. Try again in a moment.');
    }
    waiting++;
    let startedAt = 0;
    const result = free.then(() => {
      waiting--;
      startedAt = performance.now();
      return work();
    });
    const rest = (): Promise<void> => sleep(performance.now() - startedAt);
    free = result.then(rest, rest);
    return result;
  };
}
