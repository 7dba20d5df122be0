import type { RunEvent } from '@streamfiddle/core/runs';
import { PAGE_BYTES, type LogHead, type LogPage } from '@streamfiddle/db/runs';

/** Readers this near the end are served from memory; those further back read the stored log. */
const TAIL_BYTES = 1024 * 1024;
const TAIL_MS = 10_000;

/** About what it costs to send one reader a batch, however small. */
const BATCH_MS = 0.1;
/** Appends that follow each other within this are one burst. */
const BURST_GAP_MS = 4;

interface Entry {
  event: RunEvent;
  bytes: number;
  keptUntil: number;
}

function entryOf(line: string): Entry {
  const event = JSON.parse(line) as RunEvent;
  return { event, bytes: line.length, keptUntil: performance.now() + TAIL_MS };
}

/**
 * The live end of one run's log, shared by all its readers on this server. It holds nothing for
 * any one of them, so a reader that stalls costs no memory and holds nobody up.
 */
export class RunFeed {
  /** Undefined when only the store can say. */
  head: LogHead | undefined;
  /** Consecutive events. */
  #tail: Entry[] = [];
  #tailBytes = 0;
  readonly #waiters = new Set<() => void>();
  #gathering: { until: number; timer: NodeJS.Timeout } | undefined;

  /** Takes events as they are announced. */
  append(lines: string[]): void {
    for (const entry of lines.map(entryOf)) {
      const next = (this.#tail.at(-1)?.event.seq ?? 0) + 1;
      if (entry.event.seq < next) continue;
      if (entry.event.seq > next) this.#dropTail();
      this.#tail.push(entry);
      this.#tailBytes += entry.bytes;
    }
    const last = this.#tail.at(-1)?.event;
    const now = performance.now();
    while (this.#tailBytes > TAIL_BYTES || (this.#tail[0]?.keptUntil ?? now) < now) {
      this.#tailBytes -= this.#tail.shift()?.bytes ?? 0;
    }
    if (last) this.advance({ lastSeq: last.seq, ended: last.type === 'ended' });
  }

  /** Takes a page that was read from the store, and keeps what leads up to the tail for others. */
  absorb(page: LogPage): RunEvent[] {
    const entries = page.lines.map(entryOf);
    for (const entry of entries.toReversed()) {
      const wanted = (this.#tail[0]?.event.seq ?? page.lastSeq + 1) - 1;
      if (entry.event.seq > wanted) continue;
      if (entry.event.seq < wanted || this.#tailBytes + entry.bytes > TAIL_BYTES) break;
      this.#tail.unshift(entry);
      this.#tailBytes += entry.bytes;
    }
    this.advance(page);
    return entries.map(({ event }) => event);
  }

  /** After an outage nothing in memory is sure: Redis may have lost the end of the log. */
  reset(): void {
    this.#dropTail();
    this.advance(undefined);
  }

  /** Takes news of the log's end, which may be out of date. Undefined: it has left Redis. */
  advance(head: LogHead | undefined): void {
    if (head && this.head && head.lastSeq <= this.head.lastSeq) return;
    this.head = head && { lastSeq: head.lastSeq, ended: head.ended };
    this.#wakeAfterBurst();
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

  /** A crowd gets a burst as one batch: a round to all of them would outlast the wait. */
  #wakeAfterBurst(): void {
    const now = performance.now();
    const until = this.#gathering?.until ?? now + this.#waiters.size * BATCH_MS;
    const wakeAll = (): void => {
      this.#gathering = undefined;
      for (const wake of this.#waiters) wake();
    };
    clearTimeout(this.#gathering?.timer);
    if (until - now < BURST_GAP_MS) wakeAll();
    else this.#gathering = { until, timer: setTimeout(wakeAll, BURST_GAP_MS) };
  }

  #dropTail(): void {
    this.#tail = [];
    this.#tailBytes = 0;
  }
}
