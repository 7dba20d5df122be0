import type { InputEvent, JobInput } from './job-input';

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Keeps the wall-clock side of the idle timeout, and reports a quiet partition as an event. */
export class IdleTimers {
  readonly #timers = new Map<string, NodeJS.Timeout>();
  readonly #onIdle: (event: InputEvent) => void;

  constructor(onIdle: (event: InputEvent) => void) {
    this.#onIdle = onIdle;
  }

  /** Starts the timeout of each active partition that has none running. */
  watch(input: JobInput): void {
    const timeoutMs = input.idleTimeoutMs;
    if (timeoutMs === null || input.ended) return;
    for (const partition of input.clock.activePartitions) {
      const key = keyOf(input, partition);
      if (this.#timers.has(key)) continue;
      const expire = (): void => this.#onIdle({ type: 'idle', input, partition });
      this.#timers.set(key, setTimeout(expire, Math.min(timeoutMs, LONGEST_TIMER_MS)));
    }
  }

  noteActivity(input: JobInput, partition: string): void {
    if (input.idleTimeoutMs === null) return;
    clearTimeout(this.#timers.get(keyOf(input, partition)));
    this.#timers.delete(keyOf(input, partition));
  }

  stop(): void {
    for (const timer of this.#timers.values()) clearTimeout(timer);
  }
}

function keyOf({ name }: JobInput, partition: string): string {
  return JSON.stringify([name, partition]);
}
