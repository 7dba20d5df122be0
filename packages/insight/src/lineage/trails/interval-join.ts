import { formatInterval } from '../../plan';
import { firstWhere } from '../first-where';
import type { Intake, Row, Stop } from '../rows';
import type { Due, Turn } from '../trail';
import { capitalized, nameOf } from '../wording';
import { combination, occurrences, PairingTrail, sided, Twins } from './pairing';

/** It keeps each row for as long as a partner can still come on time, and counts no late rows. */
export class IntervalJoinTrail extends PairingTrail {
  readonly #kept = new Twins();
  /** Every row by side and key, in the order of time. */
  readonly #byTime = new Map<string, Intake[]>();

  override stopOf(intake: Intake, at: number): Stop | null {
    if (this.isPaired(intake, at)) return null;
    const stop = this.explain(intake, at);
    return this.hasProduct(intake, at) && stop.reason === 'held' ? null : stop;
  }

  /** Flink has one timer for a key and side, so a later row that came first holds the others. */
  override dues(nextTimer: number | null): Due[] {
    // A script can put the timers off, with 'table.exec.interval-join.min-cleanup-interval'.
    const sure = this.intakes.some((intake) => this.#lastChance(intake) + 1 === nextTimer);
    const timers = new Map<string, number>();
    return this.intakes.flatMap((intake) => {
      const own = this.#lastChance(intake) + 1;
      if (!this.#isKept(intake) || !Number.isFinite(own)) return [];
      const due = Math.max(own, timers.get(sided(intake.side, intake.keyId)) ?? own);
      timers.set(sided(intake.side, intake.keyId), due);
      return this.#isOuter(intake) && intake.products.length === 0 ? [{ due, sure }] : [];
    });
  }

  protected react({ intake, rows }: Turn): void {
    if (intake) this.#file(intake);
    const nthOf = occurrences();
    for (const row of rows) this.#read(row, intake, nthOf(row));
    if (intake && this.#isKept(intake)) this.#kept.add(intake);
  }

  protected explain(intake: Intake, at: number): Stop {
    const [near, nearest] = this.#neighboursOf(intake, at);
    const [first, second] = near && near.step > intake.step ? [intake, near] : [near, intake];
    // Had the earlier one been kept when the other came, only the condition could have parted them.
    if (first && (second.watermark ?? -Infinity) >= this.#lastChance(first)) {
      if (second === intake) return this.#cameLate(intake, first);
      if (this.#isKept(intake)) return this.#wasLetGo(intake, second);
    }
    if (!this.#isKept(intake) && (intake.time ?? 0) <= (intake.watermark ?? -Infinity)) {
      return this.#cameLate(intake, undefined);
    }
    const letGo = this.stepReaching(this.#lastChance(intake) + 1);
    if (this.#isOuter(intake) && !this.hasProduct(intake, at)) {
      const message = 'It has no partner yet, and comes out with NULLs once none can come.';
      return this.because('held', intake.step, message);
    }
    return this.because(
      'no-match',
      letGo <= at ? Math.max(letGo, intake.step) : intake.step,
      () => {
        if (!nearest) return this.lackOfPartner(intake, near);
        if (this.operator.time !== 'event') {
          return { message: 'No row with its key came near enough in time and met the condition.' };
        }
        const apart = formatInterval(Math.abs((nearest.time ?? 0) - (intake.time ?? 0)));
        const way = (nearest.time ?? 0) < (intake.time ?? 0) ? 'before' : 'after';
        return {
          message: `It has no partner: ${nameOf(nearest.row)} has the same key, but lies ${apart} ${way} it, outside the join's bounds.`,
          related: [nearest.row],
        };
      },
    );
  }

  #read(row: Row, cause: Intake | null, nth: number): void {
    const choices = this.choices(row, this.#kept, cause);
    const [alone, ...others] = choices.filter((twins) => twins.length > 0);
    // In processing time, the earlier of equal rows may have been let go.
    const latestFirst =
      this.operator.time === 'event' ? choices : choices.map((it) => it.toReversed());
    const padded = alone?.find(({ products }) => products.length === 0);
    if (others.length > 0) this.derive(row, combination(latestFirst, nth));
    else if (padded) this.derive(row, [padded]);
  }

  #cameLate(intake: Intake, partner: Intake | undefined): Stop {
    return this.because('late', intake.step, () => {
      const [time, watermark] = [intake.time, intake.watermark].map((it) => this.show(it ?? 0));
      const late = `It is stamped ${time}, and came when the watermark was already at ${watermark}.`;
      if (!partner)
        return { message: `${late} It found no partner, and the join did not keep it.` };
      return {
        message: `${late} By then the join no longer kept ${nameOf(partner.row)}, which has the same key and lies within the bounds.`,
        related: [partner.row],
      };
    });
  }

  #wasLetGo(intake: Intake, partner: Intake): Stop {
    return this.because('expired', partner.step, () => ({
      message: `The join let it go once the watermark had passed ${this.show(this.#lastChance(intake))}. ${capitalized(nameOf(partner.row))} has the same key and lies within the bounds, but came after that.`,
      related: [partner.row],
    }));
  }

  #file(intake: Intake): void {
    const id = sided(intake.side, intake.keyId);
    const rows = this.#byTime.get(id) ?? [];
    rows.splice(
      firstWhere(rows, ({ time }) => (time ?? 0) > (intake.time ?? 0)),
      0,
      intake,
    );
    this.#byTime.set(id, rows);
  }

  /** Of the other side's rows with its key: the earliest within the bounds, and the nearest outside them. */
  #neighboursOf(intake: Intake, at: number): [Intake | undefined, Intake | undefined] {
    const { side, keyId } = intake;
    const { lowerMs = 0, upperMs = 0 } = this.operator.bounds ?? {};
    const rows =
      this.nullKeyOf(intake) === undefined ? (this.#byTime.get(sided(1 - side, keyId)) ?? []) : [];
    const own = intake.time ?? 0;
    const from = own + (side === 0 ? -upperMs : lowerMs);
    const first = firstWhere(rows, ({ time }) => (time ?? 0) >= from);
    let [before, after] = [first - 1, first];
    while ((rows[before]?.step ?? at) > at) before--;
    while ((rows[after]?.step ?? at) > at) after++;
    const [earlier, later] = [rows[before], rows[after]];
    if (later && (later.time ?? 0) <= from + upperMs - lowerMs && intake.time !== null)
      return [later, undefined];
    const isNearer = earlier && (!later || own - (earlier.time ?? 0) < (later.time ?? 0) - own);
    return [undefined, isNearer ? earlier : later];
  }

  /** The latest time that a partner can have. */
  #lastChance({ time, side }: Intake): number {
    const { bounds } = this.operator;
    if (!bounds || time === null || this.operator.time !== 'event') return Infinity;
    return time + (side === 0 ? -bounds.lowerMs : bounds.upperMs);
  }

  #isKept(intake: Intake): boolean {
    return (intake.watermark ?? -Infinity) < this.#lastChance(intake);
  }

  #isOuter({ side }: Intake): boolean {
    const { joinType } = this.operator;
    return joinType === 'full' || joinType === (side === 0 ? 'left' : 'right');
  }
}
