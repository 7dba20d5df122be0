import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { AttemptUpdate, Verdict } from '@streamfiddle/teaching/exercises';
import { fetchApi, messageOf } from '$lib/api/client';

export interface CheckerOptions {
  path: string;
  token?: string;
  /** Sent along with each attempt. */
  fields?: object;
  onPass?: (verdict: Verdict) => void;
}

async function* readLines(response: Response): AsyncGenerator<string> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let part = await reader?.read(); part?.done === false; part = await reader?.read()) {
    const lines = (unfinished + part.value).split('\n');
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
}

/** Checks answers to one exercise, and holds the latest verdict. */
export class Checker {
  busy = $state(false);
  /** The place in the queue, while the check waits there. */
  place = $state<number | null>(null);
  verdict = $state.raw<Verdict | null>(null);
  /** Why the last check gave no verdict. */
  failure = $state<string | null>(null);
  #checked = $state.raw<Fiddle | null>(null);
  readonly #options: CheckerOptions;

  constructor(options: CheckerOptions) {
    this.#options = options;
  }

  /** The text has changed since the verdict. */
  isStale({ schema, query }: Fiddle): boolean {
    return this.#checked?.schema !== schema || this.#checked.query !== query;
  }

  /** Never rejects. It carries on when the page is left, so that a pass still counts. */
  async check(fiddle: Fiddle): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    this.failure = null;
    try {
      this.verdict = await this.#ask(fiddle);
      this.#checked = fiddle;
      if (this.verdict.passed) this.#options.onPass?.(this.verdict);
    } catch (error) {
      this.verdict = null;
      this.failure = messageOf(error);
    } finally {
      this.busy = false;
      this.place = null;
    }
  }

  async #ask({ schema, query }: Fiddle): Promise<Verdict> {
    const { path, token, fields } = this.#options;
    const options = { token, accept: 'application/x-ndjson' };
    const response = await fetchApi('POST', path, { ...fields, schema, query }, options);
    let reason = 'The connection was lost before the verdict came. Check again.';
    try {
      for await (const line of readLines(response)) {
        const update = JSON.parse(line) as AttemptUpdate;
        if (update.type === 'verdict') return update.verdict;
        if (update.type === 'refused') reason = update.error;
        this.place = update.type === 'queued' ? update.place : null;
      }
    } catch (cause) {
      throw new Error(reason, { cause });
    }
    throw new Error(reason);
  }
}
