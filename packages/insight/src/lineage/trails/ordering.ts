import type { Intake, Row, Stop } from '../rows';
import { Trail, type Due, type Turn } from '../trail';
import { nameOf } from '../wording';
import { Twins } from './pairing';

/** An operator that holds each row until time has passed it, and then emits it in order. */
export abstract class OrderingTrail extends Trail {
  protected readonly waiting = new Set<Intake>();
  readonly #twins = new Twins();

  override dues(): Due[] {
    return [...this.waiting].flatMap(({ time }) =>
      time === null ? [] : [{ due: time, sure: true }],
    );
  }

  protected hold(intake: Intake): void {
    this.waiting.add(intake);
    this.#twins.add(intake);
  }

  /** The held row with which an emitted one starts. */
  protected release({ values }: Row): Intake | undefined {
    const [intake] = this.#twins.of(0, values.slice(0, this.columnsOf(0).length));
    if (!intake) return undefined;
    this.waiting.delete(intake);
    this.#twins.remove(intake);
    return intake;
  }

  protected explain({ step, time }: Intake): Stop {
    return this.because('held', step, () => ({
      message:
        this.operator.time === 'event' && time !== null
          ? `It waits for the watermark to reach ${this.show(time)}, as an earlier row could still come.`
          : 'It waits for the clock to move on.',
    }));
  }
}

/** ORDER BY time. It counts no late rows: it drops those that would come out of order. */
export class SortTrail extends OrderingTrail {
  #last: Intake | undefined;

  protected react({ intake, rows }: Turn): void {
    const last = this.#last;
    if (
      intake &&
      last &&
      this.operator.time === 'event' &&
      (intake.time ?? 0) <= (last.time ?? 0)
    ) {
      this.dropLate(
        intake,
        () => `ORDER BY had already emitted ${nameOf(last.row)}, so Flink dropped it.`,
      );
    } else if (intake) {
      this.hold(intake);
    }
    for (const row of rows) {
      this.#last = this.release(row);
      if (this.#last) this.derive(row, [this.#last]);
    }
  }
}
