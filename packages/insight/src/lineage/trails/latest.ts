import type { StateEntry } from '@streamfiddle/core/trace';
import { idOf, isAddition, isStanding, type Intake, type Row, type Stop } from '../rows';
import { Shelves } from '../shelves';
import { Trail, type Due, type Turn } from '../trail';
import { capitalized, describeTtl, forKey, nameOf } from '../wording';
import { Twins } from './pairing';

/** One row for each key: a deduplication, or upserts that are normalized or reconciled. */
export class LatestTrail extends Trail {
  readonly #held = new Twins();
  readonly #shown = new Map<string, Row>();
  /** Rows that wait for a timer of their key. */
  readonly #waiting = new Shelves<Intake>();
  /** For a row that came to nothing, the one that its key had instead. */
  readonly #rivals = new Map<Intake, Intake>();
  readonly #waits =
    this.operator.time === 'event' &&
    (this.operator.kind !== 'deduplicate' || this.operator.changelogMode.join() === '+I') &&
    !this.batches;

  override dues(): Due[] {
    return this.#waiting.lists().flatMap((waiting) =>
      waiting.map((intake) => ({
        due: this.#dueOf(intake),
        sure: waiting.every(({ row }) => isAddition(row)) && !this.#standing(intake.keyId),
      })),
    );
  }

  /** Unless it waits, it has judged a row before any later one can replace that. */
  override stopOf(intake: Intake, at: number): Stop | null {
    const isJudged =
      !this.#waits && !this.batches && isAddition(intake.row) && intake.products.length === 0;
    return isJudged && !intake.stop ? this.explain(intake, at) : super.stopOf(intake, at);
  }

  protected react({ intake, timer, late, rows }: Turn): void {
    if (intake && late) {
      this.dropLate(intake, () => 'Flink dropped it.');
      return;
    }
    if (intake) this.#admit(intake);
    for (const row of rows) {
      if (isAddition(row)) this.#show(row, intake);
      else this.#withdraw(row, intake);
    }
    const released = timer
      ? this.#waiting.take(
          idOf(timer.key),
          (it) =>
            this.operator.kind === 'deduplicate' ||
            this.#dueOf(it) <= Math.max(timer.time, Number.MIN_SAFE_INTEGER),
        )
      : [];
    for (const each of released) each.releasedIn = this.step;
    for (const each of intake ? [intake] : released) {
      const [rival] = this.#standing(each.keyId)?.parts ?? [];
      if (rival && rival !== each) this.#rivals.set(each, rival);
    }
  }

  protected override expire({ key }: StateEntry): void {
    const [intake] = this.#standing(idOf(key))?.parts ?? [];
    this.#shown.delete(idOf(key));
    if (!intake) return;
    this.#held.remove(intake);
    intake.stop = this.because('expired', this.step, () => ({
      message: `The row${forKey(this.operator, key)} outlived ${describeTtl(this.operator)}. The next with that key counts as the first.`,
    }));
  }

  protected explain(intake: Intake, at: number): Stop {
    const { step, key, row, releasedIn } = intake;
    if (this.#waits && !this.isReleased(intake, at)) {
      const message =
        this.operator.kind === 'deduplicate'
          ? `It waits for the watermark, as an earlier row${forKey(this.operator, key)} could still come.`
          : 'It waits for the watermark to move, as ON CONFLICT judges rows only then.';
      return this.because('held', step, message);
    }
    const { filter, keeps, kind } = this.operator;
    const rival = this.#rivals.get(intake)?.row;
    const isRepeat = rival && idOf(rival.values) === idOf(row.values);
    if (filter !== undefined && !isRepeat) {
      return this.because('filtered', step, `It does not meet \`${filter}\`.`);
    }
    return this.because('superseded', releasedIn ?? step, () => {
      const which = keeps === 'last' || kind === 'changelog-normalize' ? 'last' : 'first';
      const rule = `Only the ${which} row${forKey(this.operator, key)} counts`;
      if (!rival) return { message: `${rule}, and that is another.` };
      const message = isRepeat
        ? `It equals ${nameOf(rival)} in every column that gets here.`
        : `${rule}, and that is ${nameOf(rival)}.`;
      return { message, related: [rival] };
    });
  }

  #admit(intake: Intake): void {
    if (intake.cancels) this.#held.remove(intake.cancels);
    if (isAddition(intake.row)) this.#held.add(intake);
    if (!this.#waits) return;
    const isSettled = this.operator.kind === 'deduplicate' && this.#standing(intake.keyId);
    if (isSettled) intake.releasedIn = this.step;
    else this.#waiting.add(intake.keyId, intake);
  }

  #dueOf({ time, watermark }: Intake): number {
    if (this.operator.kind === 'deduplicate') return time ?? 0;
    return watermark === null ? Number.MIN_SAFE_INTEGER : watermark + 1;
  }

  #standing(keyId: string): Row | undefined {
    const row = this.#shown.get(keyId);
    return row && isStanding(row) ? row : undefined;
  }

  #show(row: Row, cause: Intake | null): void {
    const twins = this.#held.of(0, row.values);
    const keepsFirst = this.operator.keeps === 'first' || this.#waits;
    const pending = keepsFirst && (this.#waits || this.batches);
    const chosen =
      (pending ? twins.find(({ releasedIn }) => releasedIn === null) : null) ?? twins.at(-1);
    if (!chosen) return;
    const earlier = this.#shown.get(chosen.keyId);
    if (row.kind === '+U') this.end(earlier, row);
    this.adopt(row, [chosen]);
    this.#shown.set(chosen.keyId, row);
    const [loser] = earlier?.endedBy ? earlier.parts : [];
    if (!loser || loser === chosen || cause?.cancels) return;
    loser.stop ??= this.because('superseded', this.step, () => ({
      message: `${capitalized(nameOf(chosen.row))} took its place.`,
      related: [chosen.row],
    }));
  }

  #withdraw(row: Row, cause: Intake | null): void {
    const { keys, columns } = this.operator;
    const key = keys.map((it) => row.values[columns.findIndex(({ name }) => name === it)] ?? null);
    const earlier = this.#standing(cause && !this.batches ? cause.keyId : idOf(key));
    if (cause && !this.batches && !isAddition(cause.row)) {
      this.end(earlier, row);
      this.adopt(row, [cause]);
    } else {
      this.echo(earlier, row);
    }
  }
}
