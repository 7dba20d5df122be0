import { setMaxListeners } from 'node:events';
import { unlessAborted } from '@streamfiddle/core/async';
import type { Notice, RunEventBody } from '@streamfiddle/core/runs';
import type { RunOutput } from './executor';

/** The lifetime of one attempt at a run. The first reason to end it wins, and silences the rest. */
export class RunScope {
  readonly #life = new AbortController();
  readonly #output: RunOutput;
  readonly #noticed = new Set<string>();

  constructor(output: RunOutput) {
    this.#output = output;
    setMaxListeners(0, this.#life.signal);
  }

  get signal(): AbortSignal {
    return this.#life.signal;
  }

  end(reason: unknown): void {
    this.#life.abort(reason);
  }

  endWith(signal: AbortSignal): void {
    if (signal.aborted) this.end(signal.reason);
    signal.addEventListener('abort', () => this.end(signal.reason), { signal: this.signal });
  }

  /** Waits for the work, but no longer than the scope lasts. */
  until<Value>(work: Promise<Value>): Promise<Value> {
    return unlessAborted(work, this.signal);
  }

  /** Lets work go on beside the script. Its failure ends the run. */
  spawn(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.end(error));
  }

  emit(event: RunEventBody): void {
    if (!this.signal.aborted) this.#output.emit(event);
  }

  noticeAll(notices: readonly Notice[]): void {
    for (const { message, table, ...more } of notices) this.notice(message, table, more);
  }

  /** Says each thing once. */
  notice(message: string, table?: string, more: Omit<Notice, 'message' | 'table'> = {}): void {
    if (this.#noticed.has(message)) return;
    this.#noticed.add(message);
    this.emit({
      type: 'notice',
      notice: { message, ...(table !== undefined && { table }), ...more },
    });
  }
}
