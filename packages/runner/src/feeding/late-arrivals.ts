import type { RowTime } from '@streamfiddle/flink-pool';
import type { LateRisk } from '@streamfiddle/insight/plan';
import type { Arrival } from './bursts';
import { InputClock } from './input-clock';

/** What some rows of an input risk by arriving behind one kind of watermark. */
export interface Exposure {
  any: boolean;
  /** At an operator whose counter would not show the loss. */
  uncounted: boolean;
}

/** Follows an input under both kinds of watermark, to tell whether the choice can matter. */
export class LateArrivals {
  readonly everyEvent: Exposure = { any: false, uncounted: false };
  readonly periodic: Exposure = { any: false, uncounted: false };
  /** A row is at risk only if the watermark moves after every event. */
  paceMatters = false;
  /** The same, of a row whose arrival time nothing gives. */
  guessMatters = false;

  readonly #risks: readonly LateRisk[];
  readonly #eager: InputClock;
  readonly #bursty: InputClock;

  constructor(partitions: string[], risks: readonly LateRisk[]) {
    this.#risks = risks;
    this.#eager = new InputClock(partitions, null);
    this.#bursty = new InputClock(partitions, null);
  }

  /** They must hear of watermarks and idleness as the input's own clock does. */
  get clocks(): InputClock[] {
    return [this.#eager, this.#bursty];
  }

  noteRow(partition: string, time: RowTime, arrival: Arrival | undefined): void {
    if (this.#risks.length === 0) return;
    if (arrival?.startsBurst ?? true) this.#bursty.endBurst();
    const eager = this.#expose(this.everyEvent, time, this.#eager);
    if (this.#expose(this.periodic, time, this.#bursty) < eager) {
      this.paceMatters = true;
      this.guessMatters ||= arrival?.arrivalKnown === false;
    }
    for (const clock of this.clocks) clock.noteRow(partition, time);
    this.#eager.endBurst();
  }

  /** Gives the number of operators that could lose the row. */
  #expose(exposure: Exposure, { eventTime }: RowTime, { watermark }: InputClock): number {
    if (eventTime === null || watermark === null || eventTime > watermark) return 0;
    const met = this.#risks.filter((risk) => risk.loses(eventTime, watermark));
    exposure.any ||= met.length > 0;
    exposure.uncounted ||= met.some(({ counted }) => !counted);
    return met.length;
  }
}
