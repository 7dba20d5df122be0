import { deferred, type Deferred } from '@streamfiddle/core/async';
import type { Limits } from '@streamfiddle/core/limits';
import type { RunInput, Step } from '@streamfiddle/core/trace';
import { InputRefusal } from '../executor';

export interface SentEvent {
  input: RunInput;
  bytes: number;
  /** Its step on the next engine, for a sender whose answer was lost with the first. */
  resent?: Deferred<Step>;
}

/** The events that a run has taken, and last the one that it is taking. */
export class SentEvents {
  readonly #limits: Pick<Limits, 'sentEvents' | 'tableDataBytes'>;
  readonly #events: SentEvent[] = [];
  #bytes = 0;
  #closedBy: Error | undefined;

  constructor(limits: Pick<Limits, 'sentEvents' | 'tableDataBytes'>) {
    this.#limits = limits;
  }

  /** It grows while it is being read, if a sender had not yet heard of the engine's loss. */
  get all(): readonly SentEvent[] {
    return this.#events;
  }

  /** Throws an InputRefusal if it would pass a limit. The end of input is always taken. */
  add(input: RunInput): SentEvent {
    const { sentEvents, tableDataBytes } = this.#limits;
    const bytes = 'end' in input ? 0 : Buffer.byteLength(JSON.stringify(input));
    if (this.#events.length >= sentEvents && bytes > 0) {
      const message = `A run takes ${sentEvents} sent events. End its input, or run it again.`;
      throw new InputRefusal('INPUT_CLOSED', message);
    }
    if (this.#bytes + bytes > tableDataBytes) {
      const figure = (count: number): string => count.toLocaleString('en');
      throw new InputRefusal(
        'DATA_ERROR',
        `This event has ${figure(bytes)} bytes, and the run can take ${figure(tableDataBytes - this.#bytes)} more. ` +
          'Send a smaller one, or run it again.',
      );
    }
    const event = { input, bytes };
    this.#events.push(event);
    this.#bytes += bytes;
    return event;
  }

  /** The run did not take the last one after all. */
  takeBack(): void {
    this.#bytes -= this.#events.pop()?.bytes ?? 0;
  }

  /** Settles when the next engine has taken or refused the event, or the run has ended. */
  whenResent(event: SentEvent): Promise<Step> {
    event.resent = deferred();
    if (this.#closedBy) event.resent.reject(this.#closedBy);
    return event.resent.promise;
  }

  close(reason: Error): void {
    this.#closedBy = reason;
    this.#events.at(-1)?.resent?.reject(reason);
  }
}
