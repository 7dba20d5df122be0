import { deferred, type Deferred } from '@streamfiddle/core/async';
import type { InputEvent, RowEvent } from './job-input';

/** Taken events stay in the array until there are this many, so that taking one is cheap. */
const COMPACT_AFTER = 4096;

/** The events that a job has yet to be given, for one consumer. */
export class EventQueue {
  #events: InputEvent[] = [];
  #next = 0;
  #arrival: Deferred<undefined> | undefined;

  get length(): number {
    return this.#events.length - this.#next;
  }

  add(events: readonly InputEvent[]): void {
    for (const event of events) this.#events.push(event);
    this.#arrival?.resolve(undefined);
    this.#arrival = undefined;
  }

  /** Resolves when events are next added. */
  arrival(): Promise<undefined> {
    this.#arrival ??= deferred();
    return this.#arrival.promise;
  }

  peek(): InputEvent | undefined {
    return this.#events[this.#next];
  }

  take(): InputEvent | undefined {
    if (this.#next >= COMPACT_AFTER) {
      this.#events = this.#events.slice(this.#next);
      this.#next = 0;
    }
    return this.length > 0 ? this.#events[this.#next++] : undefined;
  }

  /** Takes the leading events for as long as they are wanted. */
  takeWhile(most: number, wanted: (event: InputEvent) => boolean): InputEvent[] {
    const events: InputEvent[] = [];
    for (let next = this.peek(); next && events.length < most && wanted(next); next = this.peek()) {
      events.push(next);
      this.take();
    }
    return events;
  }

  /** Takes the leading rows for as long as they are wanted. */
  takeRows(most: number, wanted: (event: RowEvent) => boolean): RowEvent[] {
    return this.takeWhile(most, (it) => it.type === 'row' && wanted(it)) as RowEvent[];
  }
}
