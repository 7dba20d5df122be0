import type { StateEntry, StateSection } from '@streamfiddle/core/trace';
import { holdsAt, idOf, isAddition, isStanding, type Intake, type Row, type Stop } from '../rows';
import { Shelves } from '../shelves';
import { Trail, type Turn } from '../trail';
import { capitalized, describeTtl, forKey, nameOf } from '../wording';
import { Twins } from './pairing';

function shownRow({ products }: Intake): Row | undefined {
  return products.find(isStanding);
}

/** A top-N or LIMIT emits rows as it took them, perhaps with a rank. Equal ones rank as they came. */
export class RankTrail extends Trail {
  readonly #held = new Twins();
  readonly #byKey = new Shelves<Intake>();
  /** By key, what stands at each rank. Where ranks are not emitted, by a number of no meaning. */
  readonly #shown = new Map<string, Map<number, Row>>();

  protected react({ intake, rows }: Turn): void {
    if (!intake) return;
    if (intake.cancels) this.#held.remove(intake.cancels);
    if (isAddition(intake.row)) {
      this.#held.add(intake);
      if (this.operator.ttlMs) this.#byKey.add(intake.keyId, intake);
    }
    const shown = this.#shown.get(intake.keyId) ?? new Map<number, Row>();
    this.#shown.set(intake.keyId, shown);
    const width = intake.row.values.length;
    for (const row of rows) {
      const rank = row.values.length > width ? Number(row.values[width]) : null;
      if (isAddition(row)) this.#show(row, rank, shown, intake);
      else this.#withdraw(row, rank, shown, intake);
    }
    for (const { ends } of rows) this.#notePushedOut(ends?.parts[0], intake);
  }

  protected override expire({ key, values }: StateEntry, { role }: StateSection): void {
    if (role !== 'rows') return;
    for (const intake of this.#byKey.take(idOf(key), (it) => holdsAt(values, 0, it.row.values))) {
      this.#held.remove(intake);
      const message = `It outlived ${describeTtl(this.operator)}, so the top-N forgot it.`;
      if (!intake.cancelledBy) intake.stop ??= this.because('expired', this.step, message);
    }
  }

  protected explain({ step, key }: Intake): Stop {
    const { kind, keeps } = this.operator;
    if (kind === 'limit') return this.because('superseded', step, 'It lies outside the LIMIT.');
    const kept = keeps === 'rows' ? ' It is kept, as an update may still lift it.' : '';
    return this.because('superseded', step, () => ({
      message: `It is not among the top rows${forKey(this.operator, key)}.${kept}`,
    }));
  }

  #show(row: Row, rank: number | null, shown: Map<number, Row>, cause: Intake): void {
    const twins = this.#held.of(0, row.values.slice(0, cause.row.values.length));
    let chosen: Intake | undefined;
    if (rank === null) {
      chosen = twins.find((it) => !shownRow(it)) ?? twins[0];
    } else {
      const above = twins.length === 1 ? [] : [...shown].filter(([at]) => at < rank);
      const ahead = above.filter(([, it]) => it.parts[0] && twins.includes(it.parts[0])).length;
      chosen = twins[ahead] ?? twins.at(-1);
    }
    // A rank replaces what stood there, which need not be an earlier version of the same row.
    if (rank !== null) this.end(shown.get(rank), row);
    if (chosen && rank !== null) this.adopt(row, [chosen]);
    else if (chosen) this.derive(row, [chosen]);
    if (rank === null && !row.ends && row.kind === '+U' && shown.size === 1) {
      const unannounced = !this.operator.changelogMode.includes('-U');
      if (unannounced) this.end([...shown.values()][0], row);
    }
    if (rank === null && row.ends) shown.delete(row.ends.index);
    if (chosen?.stop?.reason === 'superseded') chosen.stop = null;
    shown.set(rank ?? row.index, row);
  }

  #withdraw(row: Row, rank: number | null, shown: Map<number, Row>, cause: Intake): void {
    const equal =
      rank === null ? [...shown.values()].filter((it) => holdsAt(it.values, 0, row.values)) : [];
    const cancelled = equal.find(({ parts }) => parts[0] === cause.cancels);
    // A row that is pushed out is the last of its equals; one that moves up was shown first.
    const earlier =
      rank === null ? (cancelled ?? equal.at(isAddition(cause.row) ? -1 : 0)) : shown.get(rank);
    this.echo(earlier, row);
    if (earlier) shown.delete(rank ?? earlier.index);
  }

  #notePushedOut(loser: Intake | undefined, winner: Intake): void {
    if (!loser || loser.cancelledBy || shownRow(loser)) return;
    loser.stop = this.because('superseded', this.step, () => ({
      message: `${capitalized(nameOf(winner.row))} pushed it out of the top rows.`,
      related: [winner.row],
    }));
  }
}
