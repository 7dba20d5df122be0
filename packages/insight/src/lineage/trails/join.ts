import type { StateEntry, StateSection } from '@streamfiddle/core/trace';
import { holdsAt, idOf, isAddition, isStanding, type Intake, type Row, type Stop } from '../rows';
import type { Turn } from '../trail';
import { capitalized, describeTtl, nameOf } from '../wording';
import { combination, occurrences, PairingTrail, Twins } from './pairing';

function isLiveAt({ step, cancelledBy, stop }: Intake, at: number): boolean {
  return step <= at && (cancelledBy?.step ?? Infinity) > at && (stop?.step ?? Infinity) > at;
}

function standsAlone({ products }: Intake): Row | undefined {
  return products.find((row) => isStanding(row) && row.parts.length === 1);
}

/** A regular join, which holds each row until it is taken back or expires. */
export class JoinTrail extends PairingTrail {
  readonly #held = new Twins();
  /** Under mini-batch, a row that has been taken back can still be paired until the batch ends. */
  #leaving: Intake[] = [];

  /** The held rows that an entry of its state stands for. */
  rowsIn(side: number, { key, values }: Pick<StateEntry, 'key' | 'values'>, at: number): Intake[] {
    return this.seen(side, idOf(key)).filter(
      (intake) => isLiveAt(intake, at) && holdsAt(values, 0, intake.row.values),
    );
  }

  override stopOf(intake: Intake, at: number): Stop | null {
    const own = super.stopOf(intake, at);
    if (own?.reason === 'expired' && this.#expiredAlone(intake, own.step, at))
      return this.explain(intake, Math.max(intake.step, own.step - 1));
    const padded = !own && !this.onlyLeft && isAddition(intake.row) && !this.isPaired(intake, at);
    return padded && isLiveAt(intake, at) ? this.explain(intake, at) : own;
  }

  protected react({ intake, notes, rows }: Turn): void {
    if (intake) {
      this.remember(intake, notes);
      if (intake.cancels) this.#leaving.push(intake.cancels);
      if (isAddition(intake.row)) this.#held.add(intake);
    }
    const nthOf = occurrences();
    const isPlain = !this.batches && this.widths.length === 2;
    if (isPlain) this.#letGo();
    for (const row of rows) {
      if (this.onlyLeft) this.#readLeft(row, intake);
      else if (isPlain) this.#readPair(row, intake, nthOf(row));
      else this.#readAny(row);
    }
    if (rows.length > 0 || !this.batches) this.#letGo();
  }

  protected override expire(entry: StateEntry, { side }: StateSection): void {
    if (side === undefined) return;
    for (const intake of this.rowsIn(side, entry, this.step)) {
      this.#held.remove(intake);
      const step = this.step;
      intake.stop = this.because('expired', step, () => {
        const missed = this.opposites(intake).find((other) => other.step >= step);
        const later = missed ? ` ${capitalized(nameOf(missed.row))} came too late for it.` : '';
        return {
          message: `It outlived ${describeTtl(this.operator, side)}, so the join forgot it.${later}`,
          related: missed ? [missed.row] : [],
        };
      });
    }
  }

  protected explain(intake: Intake, at: number): Stop {
    if (this.widths.length > 2)
      return this.because(
        'no-match',
        intake.step,
        'It lacks a partner in another input of the join.',
      );
    const opposites = this.opposites(intake);
    const near = opposites.findLast((other) => isLiveAt(other, at));
    const partner =
      this.onlyLeft && opposites.findLast((it) => isLiveAt(it, at) && this.meet(it, intake));
    if (partner) return this.#explainMeeting(intake, partner);
    const overwritten = near && !this.onlyLeft && this.#explainOverwritten(intake, at);
    if (overwritten) return overwritten;
    return this.because('no-match', intake.step, () => {
      const gone = near ? undefined : opposites.findLast((other) => other.step <= at);
      if (!gone) return this.lackOfPartner(intake, near);
      const fate = gone.stop
        ? `had outlived ${describeTtl(this.operator, gone.side)}`
        : 'was taken back';
      return {
        message: `It has no partner: ${nameOf(gone.row)} had the same key, but ${fate}.`,
        related: [gone.row],
      };
    });
  }

  /** It never had a partner and missed none, so the TTL made no difference. */
  #expiredAlone(intake: Intake, expiredIn: number, at: number): boolean {
    const missed = this.opposites(intake).some(({ step }) => step >= expiredIn && step <= at);
    return !missed && !this.onlyLeft && !this.isPaired(intake, at);
  }

  /** A partner is there, yet they never met: the join holds one row for each unique key. */
  #explainOverwritten(intake: Intake, at: number): Stop | null {
    const rule = 'the join holds one row for each primary key';
    const twin = this.seen(intake.side, intake.keyId).find(
      (other) =>
        isLiveAt(other, at) &&
        this.isPaired(other, at) &&
        holdsAt(other.row.values, 0, intake.row.values),
    );
    if (twin) {
      return this.because('superseded', Math.max(intake.step, twin.step), () => ({
        message: `It equals ${nameOf(twin.row)} in every column that gets here, and ${rule}.`,
        related: [twin.row],
      }));
    }
    if (this.operator.joinCondition !== undefined) return null;
    const message = `A later row took its place before a partner came, as ${rule}.`;
    return this.because('superseded', intake.step, message);
  }

  #explainMeeting({ side, step }: Intake, { row, step: met }: Intake): Stop {
    const anti = this.operator.joinType === 'anti';
    const words = (): string => {
      if (!anti) return `${capitalized(nameOf(row))} had already passed with another partner.`;
      return side === 0
        ? `Only rows with no partner pass here, and it has ${nameOf(row)}.`
        : `All it does is keep ${nameOf(row)} out of the result.`;
    };
    return this.because(anti ? 'filtered' : 'superseded', Math.max(step, met), () => ({
      message: words(),
      related: [row],
    }));
  }

  #letGo(): void {
    for (const intake of this.#leaving) this.#held.remove(intake);
    this.#leaving = [];
  }

  #readPair(row: Row, cause: Intake | null, nth: number): void {
    const choices = this.choices(row, this.#held, cause);
    if (cause && !isAddition(row) && isAddition(cause.row)) {
      // A partner has come, so the row that was padded with NULLs is taken back.
      const padded = choices.filter((_, side) => side !== cause.side).flat();
      this.echo(padded.map(standsAlone).find(Boolean), row);
      return;
    }
    // A retraction adds only the padded row of a partner that it leaves alone.
    const pads = cause && isAddition(row) && !isAddition(cause.row);
    this.derive(row, combination(pads ? choices.with(cause.side, []) : choices, nth));
  }

  /** After a mini-batch, or with more than two sides, the row just taken tells too little. */
  #readAny(row: Row): void {
    const choices = this.choices(row, this.#held, null).filter((twins) => twins.length > 0);
    const count = choices.reduce((product, twins) => product * twins.length, 1);
    const fitting: Row[] = [];
    for (let nth = 0; nth < count; nth++) {
      const parts = combination(choices, nth);
      const emitted = parts[0]?.products.find(
        (it) =>
          isStanding(it) &&
          idOf(it.values) === idOf(row.values) &&
          parts.every((part) => it.parts.includes(part)),
      );
      if (emitted) fitting.push(emitted);
      if (emitted || !isAddition(row)) continue;
      this.derive(row, parts);
      return;
    }
    if (isAddition(row)) return;
    this.echo(fitting.find(({ parts }) => parts.some((it) => it.cancelledBy)) ?? fitting[0], row);
  }

  #readLeft(row: Row, cause: Intake | null): void {
    const [twins = []] = this.choices(row, this.#held, cause);
    if (!isAddition(row)) {
      if (cause?.side === 0) this.derive(row, [cause]);
      else this.echo(twins.flatMap(({ products }) => products).find(isStanding), row);
      return;
    }
    const left = twins.find(({ products }) => !products.some(isStanding)) ?? twins[0];
    if (!left) return;
    const partners =
      this.operator.joinType === 'anti'
        ? []
        : this.opposites(left).filter((it) => isLiveAt(it, this.step) && this.meet(left, it));
    this.derive(row, [left, ...partners]);
    if (left === cause && !row.ends) this.end(left.cancels?.products.find(isStanding), row);
  }
}
