import { createTurns } from '@streamfiddle/core/async';
import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { Refusal } from '../http/refusal';
import { TASKS, type TaskInput, type TaskName, type TaskResult } from './tasks';

/** Each waiting task holds its input in memory. */
const MOST_WAITING = 30;
/** Tasks come in bursts. After one, the thread's heap is given back. */
const KEEP_THREAD_MS = 15_000;
const TASK_SECONDS = 120;
const HEAP_MEGABYTES = 1024;
/** The slowest task takes 2 s for a million, so these hold the event loop for 20 ms at most. */
const SHORT_CHARACTERS = 10_000;

/** Does long work off the event loop, one task at a time. Each kind of work has a line of its own. */
export interface TaskLine {
  /**
   * Rejects with a Refusal if too many wait, or the task runs out of time or memory. Given the
   * input's length, a short task is done without the thread, and so waits for no other.
   */
  run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    characters?: number,
  ): Promise<TaskResult<Name>>;
  close(): Promise<void>;
}

function isExhaustion(error: unknown): boolean {
  const { code } = error as { code?: string };
  return code === 'ABORT_ERR' || code === 'ERR_WORKER_OUT_OF_MEMORY';
}

/** `things` is what it reads, in the plural. */
export function createTaskLine(things: string): TaskLine {
  let thread: Worker | undefined;
  let retirement: NodeJS.Timeout | undefined;
  const inTurn = createTurns();
  let waiting = 0;

  async function endThread(): Promise<void> {
    clearTimeout(retirement);
    const ending = thread;
    thread = undefined;
    await ending?.terminate();
  }

  async function ask(name: TaskName, input: unknown): Promise<unknown> {
    clearTimeout(retirement);
    thread ??= new Worker(new URL('task-thread.js', import.meta.url), {
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
    });
    thread.postMessage({ name, input });
    try {
      const signal = AbortSignal.timeout(TASK_SECONDS * 1000);
      const [answer] = (await once(thread, 'message', { signal })) as [unknown];
      retirement = setTimeout(() => void endThread(), KEEP_THREAD_MS);
      return answer;
    } catch (error) {
      // The thread has crashed or is stuck, so the next task needs a new one.
      await endThread();
      if (!isExhaustion(error)) throw error;
      const message = `Reading that takes more than ${TASK_SECONDS} seconds or ${HEAP_MEGABYTES} MB of memory.`;
      throw new Refusal(413, 'TOO_LARGE', message);
    }
  }

  async function run(name: TaskName, input: unknown, characters = Infinity): Promise<unknown> {
    if (characters <= SHORT_CHARACTERS) {
      await nextTurn();
      return TASKS[name](input as never);
    }
    if (waiting >= MOST_WAITING) {
      const message = `Many ${things} are being read just now. Try again in a moment.`;
      throw new Refusal(429, 'BUSY', message);
    }
    waiting++;
    return inTurn(() => ask(name, input)).finally(() => waiting--);
  }

  return { run: run as TaskLine['run'], close: () => inTurn(endThread) };
}
