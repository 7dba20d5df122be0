import type { StateEntry, StateSection } from '@streamfiddle/core/trace';
import {
  addToPool,
  idOf,
  isAddition,
  isStanding,
  leaveSeat,
  takeSeat,
  type Intake,
  type Pool,
  type Stop,
} from '../rows';
import { Shelves } from '../shelves';
import { Trail, type Turn } from '../trail';
import { describeTtl, forKey } from '../wording';

/** A group's result is made of the rows that it has been given and that have not been taken back. */
export class GroupTrail extends Trail {
  readonly #pools = new Map<string, Pool>();

  /** The rows that a group's accumulator is made of by the end of step `at`. */
  membersOf(keyId: string, at: number): Intake[] {
    return this.intakes.filter(
      ({ seat, keyId: own, step, cancelledBy, stop }) =>
        seat &&
        own === keyId &&
        step <= at &&
        [cancelledBy, stop].every((it) => !it || it.step > at),
    );
  }

  protected react({ intake, rows }: Turn): void {
    if (intake) this.#admit(intake);
    for (const row of rows) {
      const keyId = idOf(row.values.slice(0, this.operator.keys.length));
      let pool = this.#pools.get(keyId);
      const last = pool?.rows.at(-1);
      if (!isAddition(row)) {
        this.echo(last, row);
        continue;
      }
      // Flink inserts a group anew only if it has forgotten it.
      if (row.kind === '+I' && last && isStanding(last)) {
        pool = this.#forget(keyId, (it) => (this.batches ? it.releasedIn === null : it === intake));
      }
      if (row.kind === '+U') this.end(last, row);
      if (pool) addToPool(pool, row);
    }
  }

  protected override expire({ key }: StateEntry, { role }: StateSection): void {
    if (role === 'accumulators') {
      this.#forget(idOf(key), ({ releasedIn }) => this.batches && releasedIn === null);
    } else if (role === 'values') {
      this.doubt ??= 'Some values that an aggregate keeps expired before their group did.';
    }
  }

  protected explain({ step, releasedIn, key }: Intake): Stop {
    return this.because('superseded', releasedIn ?? step, () => ({
      message: `It is in the group${forKey(this.operator, key)}, but left the result as it was, so nothing came out.`,
    }));
  }

  #admit(intake: Intake): void {
    const pool = this.#pools.get(intake.keyId) ?? { rows: [], seats: [] };
    this.#pools.set(intake.keyId, pool);
    const seat = intake.cancels?.seat;
    const undoes = seat?.pool === pool && seat.until === Infinity;
    if (undoes) leaveSeat(seat);
    const last = pool.rows.at(-1);
    // Flink subtracts a retraction from a group that it has, even if the row was never in it.
    if (isAddition(intake.row) || (!undoes && last && isStanding(last))) takeSeat(pool, intake);
  }

  /** Starts the group again with only the rows that stay. */
  #forget(keyId: string, stays: (intake: Intake) => boolean): Pool {
    const fresh: Pool = { rows: [], seats: [] };
    for (const seat of this.#pools.get(keyId)?.seats ?? []) {
      const { holder, until } = seat;
      if (until !== Infinity) continue;
      leaveSeat(seat);
      if (stays(holder)) takeSeat(fresh, holder);
      else holder.stop = this.#expiry(holder);
    }
    this.#pools.set(keyId, fresh);
    return fresh;
  }

  #expiry({ key }: Intake): Stop {
    return this.because('expired', this.step, () => ({
      message: `The result${forKey(this.operator, key)} outlived ${describeTtl(this.operator)}. Later rows start again from nothing.`,
    }));
  }
}

/** A phase before the last: each row sums up one key's rows of one mini-batch. */
export class PartialGroupTrail extends Trail {
  readonly #batch = new Shelves<Intake>();

  protected react({ intake, rows }: Turn): void {
    const { keys, sumsBy = keys } = this.operator;
    if (intake)
      this.#batch.add(idOf(sumsBy.map((key) => intake.key[keys.indexOf(key)] ?? null)), intake);
    for (const row of rows) {
      const parts = this.#batch.take(idOf(row.values.slice(0, sumsBy.length)));
      this.derive(row, parts);
      if (parts.some(({ cancels }) => cancels)) {
        const doubt =
          'Mini-batch sums up retractions along with other rows, so rows that were taken back are listed too.';
        this.distrust(row, doubt);
      }
    }
  }

  protected explain(): null {
    return null;
  }
}
