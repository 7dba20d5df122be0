import type { StateEntry, StateSection } from '@streamfiddle/core/trace';
import { formatInterval } from '../../plan';
import { idOf, type Intake, type Stop } from '../rows';
import { Trail, type Due, type Turn } from '../trail';

/** Flink ends an input with the largest long, far beyond any date. */
const END_OF_TIME = 8.64e15;

/** MATCH_RECOGNIZE. The engine notes which rows are in each match. */
export class PatternTrail extends Trail {
  /** By key, the times at which its waiting rows will complete a match; null if that is not known. */
  readonly #completions = new Map<string, number[] | null>();

  /** By values, how many such rows its state holds, and since which step that has been none. */
  readonly #kept = new Map<string, { count: number; goneIn: number }>();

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

  protected override count({ values }: StateEntry, { role }: StateSection, change: number): void {
    if (role !== 'rows') return;
    const count = (this.#kept.get(idOf(values))?.count ?? 0) + change;
    this.#kept.set(idOf(values), { count, goneIn: count > 0 ? Infinity : this.step });
  }

  protected explain({ step, time, row }: Intake, at: number): Stop {
    const { withinMs } = this.operator;
    const byWatermark = this.operator.time === 'event' && time !== null;
    const seen = byWatermark ? this.stepReaching(time) : step;
    if (seen > at) {
      return this.because('held', step, () => ({
        message: `The pattern looks at it only once the watermark reaches ${this.show(time ?? 0)}.`,
      }));
    }
    const goneIn = this.#kept.get(idOf(row.values))?.goneIn ?? seen;
    if (goneIn > at && this.stepReaching(END_OF_TIME) > at) {
      return this.because('held', step, 'It is in a partial match, which waits for more rows.');
    }
    const over = byWatermark && withinMs !== undefined && this.stepReaching(time + withinMs) <= at;
    const message = over
      ? `It was in no match within ${formatInterval(withinMs)}, as WITHIN asks.`
      : 'It is in no match of the pattern that has been completed.';
    return this.because('no-match', goneIn <= at ? Math.max(goneIn, seen) : seen, message);
  }
}
