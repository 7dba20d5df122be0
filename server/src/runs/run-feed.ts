import type { RunEvent } from '@streamfiddle/core/runs';
import { PAGE_BYTES, type LogHead } from '@streamfiddle/db/runs';

/** Readers this near the end are served from memory; those further back read the stored log. */
const TAIL_BYTES = 1024 * 1024;

interface Entry {
  event: RunEvent;
  bytes: number;
}

/**
 * The live end of one run's log, shared by all its readers on this server. It holds nothing for
 * any one of them, so a reader that stalls costs no memory and holds nobody up.
 */
export class RunFeed {
  /** Undefined when only the store can say. */
  head: LogHead | undefined;
  /** Consecutive events, as they were announced. */
  #tail: Entry[] = [];
  #tailBytes = 0;
  readonly #waiters = new Set<() => void>();

  append(lines: string[]): void {
    for (const line of lines) {
      const event = JSON.parse(line) as RunEvent;
      if (event.seq - 1 !== this.#tail.at(-1)?.event.seq) {
        this.#tail = [];
        this.#tailBytes = 0;
      }
      this.#tail.push({ event, bytes: line.length });
      this.#tailBytes += line.length;
    }
    const last = this.#tail.at(-1)?.event;
    while (this.#tailBytes > TAIL_BYTES) this.#tailBytes -= this.#tail.shift()?.bytes ?? 0;
    if (last) this.advance({ lastSeq: last.seq, ended: last.type === 'ended' });
  }

  /** Takes news of the log's end, which may be out of date. Undefined: it has left Redis. */
  advance(head: LogHead | undefined): void {
    if (head && this.head && head.lastSeq <= this.head.lastSeq) return;
    this.head = head && { lastSeq: head.lastSeq, ended: head.ended };
    for (const wake of this.#waiters) wake();
  }

  /** A page of the events after the cursor, or none if memory does not hold the next one. */
  after(cursor: number): RunEvent[] {
    const events: RunEvent[] = [];
    let index = cursor + 1 - (this.#tail[0]?.event.seq ?? 0);
    let bytes = 0;
    for (let entry; bytes < PAGE_BYTES && (entry = this.#tail[index]); index++) {
      events.push(entry.event);
      bytes += entry.bytes;
    }
    return events;
  }

  /** Resolves when the head moves or the signal aborts. */
  changed(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        this.#waiters.delete(wake);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      this.#waiters.add(wake);
      signal?.addEventListener('abort', wake);
    });
  }
}
