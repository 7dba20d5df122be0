import { formatInterval } from '../../plan';
import type { Intake, Stop } from '../rows';
import { Trail, type Due, type Turn } from '../trail';

/** MATCH_RECOGNIZE. The engine notes which rows are in each match. */
export class PatternTrail extends Trail {
  /** By key, the times at which its waiting rows will complete a match; null if that is not known. */
  readonly #completions = new Map<string, number[] | null>();

  override dues(): Due[] {
    const watermark = this.watermark ?? -Infinity;
    const known = [...this.#completions.values()].flatMap((times) => times ?? []);
    const open = this.intakes.flatMap(({ keyId, time }) =>
      this.#completions.get(keyId) === null && time !== null ? [time] : [],
    );
    // Any of the other rows may complete a match, so ask for the watermark that frees them all.
    const all = open.reduce((latest, time) => Math.max(latest, time), -Infinity);
    const dues = [...known.map((due) => ({ due, sure: true })), { due: all, sure: false }];
    return dues.filter(({ due }) => due > watermark);
  }

  protected react({ intake, late, notes, rows }: Turn): void {
    if (intake && late) this.dropLate(intake, () => 'Flink dropped it.');
    for (const { completes } of notes) {
      if (intake && completes !== undefined) this.#completions.set(intake.keyId, completes);
    }
    const matches = notes.flatMap(({ match }) => (match ? [match] : []));
    for (const [nth, row] of rows.entries()) {
      const takes = matches[nth] ?? [];
      const parts = takes.flatMap((take) => this.intakes[take] ?? []);
      this.derive(row, parts);
      if (parts.length < takes.length) this.distrust(row);
    }
  }

  protected explain({ step, time }: Intake, at: number): Stop {
    const { withinMs } = this.operator;
    const byWatermark = this.operator.time === 'event' && time !== null;
    const seen = byWatermark ? this.stepReaching(time) : step;
    if (seen > at) {
      return this.because('held', step, () => ({
        message: `The pattern looks at it only once the watermark reaches ${this.show(time ?? 0)}.`,
      }));
    }
    const over = byWatermark && withinMs !== undefined && this.stepReaching(time + withinMs) <= at;
    const message = over
      ? `It was in no match within ${formatInterval(withinMs)}, as WITHIN asks.`
      : 'It is in no match of the pattern that has been completed.';
    return this.because('no-match', seen, message);
  }
}
