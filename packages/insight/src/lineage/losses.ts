import {
  isAddition,
  lastRowOf,
  standsAt,
  type InputEvent,
  type Intake,
  type Place,
  type Row,
  type Stop,
} from './rows';
import type { Ending, Surveyor } from './walks';
import { capitalized, nameOf } from './wording';

/** Tells why events that did reach the result are in none of the rows that it has left. */
export class Losses {
  readonly #surveyor: Surveyor;
  readonly #isSink: (place: Place) => boolean;
  readonly #known = new Map<Row, Ending | null>();

  constructor(surveyor: Surveyor, isSink: (place: Place) => boolean) {
    this.#surveyor = surveyor;
    this.#isSink = isSink;
  }

  /** Null for an event that only takes a row back. */
  of({ rows }: InputEvent): Ending | null {
    const [row] = rows.filter(isAddition);
    const [intake] = row?.intakes ?? [];
    if (!row || !intake) return null;
    const { endedBy } = row;
    const later = this.#furthest(rows.map((it) => this.#after(it)));
    if (later || !endedBy || this.#stands(row)) return later;
    const message = (): string =>
      `${capitalized(nameOf(endedBy))} ${endedBy.kind === '-D' ? 'deleted' : 'replaced'} it.`;
    return { intake: { ...intake, place: row.place }, stop: superseded(endedBy, message) };
  }

  #stands(row: Row): boolean {
    const at = this.#surveyor.horizon(row.place);
    return row.step <= at && standsAt(row, at);
  }

  #furthest(endings: (Ending | null)[]): Ending | null {
    const { depthOf } = this.#surveyor;
    const depth = ({ intake }: Ending): number => depthOf(intake.place);
    const found = endings.filter((it) => it !== null);
    return found.reduce<Ending | null>((a, b) => (a && depth(a) >= depth(b) ? a : b), null);
  }

  /** Follows a row to the last place where something that is made of it stands. */
  #after(row: Row): Ending | null {
    let known = this.#known.get(row);
    if (known === undefined) {
      known = this.#furthest(row.intakes.map((intake) => this.#at(intake)));
      this.#known.set(row, known);
    }
    return known;
  }

  #at(intake: Intake): Ending | null {
    const { horizon, stopOf } = this.#surveyor;
    const at = horizon(intake.place);
    if (intake.step > at) return null;
    const latest = intake.seat && lastRowOf(intake.seat, at);
    const made = latest ? [latest] : intake.products.filter(({ step }) => step <= at);
    // What a temporal join made of a version outlasts that version.
    if (!this.#stands(intake.row)) return this.#furthest(made.map((row) => this.#after(row)));
    const stop = intake.side < 0 ? null : stopOf(intake, at);
    // A group that expires takes nothing back, so its last result stands until a sink overwrites it.
    if (latest && stop?.reason === 'expired') return { intake, stop };
    const standing = made.filter((row) => this.#stands(row));
    if (standing.length > 0) return this.#furthest(standing.map((row) => this.#after(row)));
    if (stop) return { intake, stop };
    const ender = made.findLast(({ endedBy }) => endedBy)?.endedBy;
    return ender ? { intake, stop: superseded(ender, () => this.#undone(ender)) } : null;
  }

  #undone(ender: Row): string {
    if (!isAddition(ender)) return 'The row that came of it here was later taken back.';
    const place = this.#isSink(ender.place) ? 'has the same key, and overwrote' : 'replaced';
    return `${capitalized(nameOf(ender))} ${place} the row that came of it.`;
  }
}

function superseded(ender: Row, message: () => string): Stop {
  const related = ender.echoes ? [] : [ender];
  return { reason: 'superseded', step: ender.step, say: () => ({ message: message(), related }) };
}
