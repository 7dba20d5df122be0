import {
  isAddition,
  lastRowOf,
  type InputEvent,
  type Intake,
  type Place,
  type Pool,
  type Row,
  type Stop,
} from './rows';

/** The last step that counts, for each job. */
export type Horizon = (place: Place) => number;

export interface Origins {
  events: InputEvent[];
  doubt: string | null;
}

/** The rows that one row is made of at first hand. */
function madeOf({ parts, share, echoes, ends }: Row): Row[] {
  if (echoes && ends) return [ends];
  const seats = share?.pool.seats.filter(
    ({ since, until }) => since <= share.nth && share.nth < until,
  );
  return (seats?.map(({ holder }) => holder) ?? parts).map(({ row }) => row);
}

/** Walks back from rows to the events that they are made of. */
export function originsOf(rows: readonly Row[]): Origins {
  const seen = new Set(rows);
  const events = new Set<InputEvent>();
  let doubt: string | null = null;
  for (const row of seen) {
    if (row.event) events.add(row.event);
    doubt ??= row.doubt;
    for (const part of madeOf(row)) seen.add(part);
  }
  return { events: [...events].sort((a, b) => a.job - b.job || a.step - b.step), doubt };
}

/** Walks on from an event to every row that is made of it. */
export function descendantsOf(event: InputEvent, horizon: Horizon): Set<Row> {
  const seen = new Set(event.rows);
  const add = (row: Row | undefined): void => {
    if (row && row.step <= horizon(row.place)) seen.add(row);
  };
  /** Seats come in order and overlap, so each pool remembers the run of rows that it last gave. */
  const given = new Map<Pool, [from: number, to: number]>();
  for (const row of seen) {
    if (row.endedBy?.echoes) add(row.endedBy);
    for (const { products, seat } of row.intakes) {
      products.forEach(add);
      if (!seat) continue;
      const [from, to] = given.get(seat.pool) ?? [0, 0];
      const until = Math.min(seat.until, seat.pool.rows.length);
      const joins = seat.since >= from && seat.since <= to;
      for (let nth = joins ? to : seat.since; nth < until; nth++) add(seat.pool.rows[nth]);
      given.set(seat.pool, joins ? [from, Math.max(to, until)] : [seat.since, until]);
    }
  }
  return seen;
}

export interface Ending {
  intake: Intake;
  stop: Stop;
}

export interface Surveyor {
  horizon: Horizon;
  isResult: (row: Row) => boolean;
  stopOf: (intake: Intake, at: number) => Stop | null;
  /** Grows towards the result. Below 0 off the way to it. */
  depthOf: (place: Place) => number;
}

/** Tells, of any number of events, whether and why they fall short of the result. It visits a row once. */
export class Survey {
  readonly #surveyor: Surveyor;
  readonly #arrives = new Map<Row, boolean>();
  readonly #arrivalsBefore = new Map<Pool, number[]>();
  readonly #endings = new Map<Row, Ending | null>();

  constructor(surveyor: Surveyor) {
    this.#surveyor = surveyor;
  }

  arrives(row: Row): boolean {
    const { horizon, isResult } = this.#surveyor;
    if (row.step > horizon(row.place)) return false;
    let known = this.#arrives.get(row);
    if (known === undefined) {
      known = isResult(row) || row.intakes.some((intake) => this.#passes(intake));
      this.#arrives.set(row, known);
    }
    return known;
  }

  /** The end that matters most, among those of these rows and of what came of them. */
  endingOf(rows: readonly Row[]): Ending | null {
    return rows.map((row) => this.#endingOf(row)).reduce((a, b) => this.#weightier(a, b), null);
  }

  /** The same, unless one of them arrives. */
  shortfallOf(rows: readonly Row[]): Ending | null {
    return rows.some((row) => this.arrives(row)) ? null : this.endingOf(rows);
  }

  /** Its end at the operator that took it. */
  ownEnding(intake: Intake): Ending | null {
    const { horizon, stopOf } = this.#surveyor;
    const stop = intake.side < 0 ? null : stopOf(intake, horizon(intake.place));
    return stop && { intake, stop };
  }

  /** Where a row still waits, it may yet come out. Else the furthest that it got tells most. */
  compare(a: Ending, b: Ending): number {
    const { depthOf } = this.#surveyor;
    const rank = ({ intake, stop }: Ending): number[] => [
      Number(depthOf(intake.place) >= 0),
      Number(isAddition(intake.row)),
      Number(stop.reason === 'held'),
      depthOf(intake.place),
      Number(stop.reason !== 'late'),
      stop.step,
    ];
    const [one, other] = [rank(a), rank(b)];
    return one.map((value, at) => (other[at] ?? 0) - value).find((it) => it !== 0) ?? 0;
  }

  #weightier(a: Ending | null, b: Ending | null): Ending | null {
    return a && b ? (this.compare(a, b) <= 0 ? a : b) : (a ?? b);
  }

  #passes({ products, seat }: Intake): boolean {
    if (!seat) return products.some((row) => this.arrives(row));
    let before = this.#arrivalsBefore.get(seat.pool);
    if (!before) {
      let count = 0;
      before = [0, ...seat.pool.rows.map((row) => (count += Number(this.arrives(row))))];
      this.#arrivalsBefore.set(seat.pool, before);
    }
    const until = Math.min(seat.until, before.length - 1);
    return (
      (before[until] ?? 0) > (before[seat.since] ?? Infinity) ||
      products.some((row) => this.arrives(row))
    );
  }

  #endingOf(row: Row): Ending | null {
    const known = this.#endings.get(row);
    if (known !== undefined) return known;
    const { horizon } = this.#surveyor;
    let best: Ending | null = null;
    for (const intake of row.intakes) {
      const at = horizon(intake.place);
      if (intake.step > at) continue;
      // Of a group's results, only the latest tells how things stand.
      const latest = intake.seat && lastRowOf(intake.seat, at);
      const later = latest ? [latest] : intake.products.filter(({ step }) => step <= at);
      best = this.#weightier(best, this.#weightier(this.ownEnding(intake), this.endingOf(later)));
    }
    this.#endings.set(row, best);
    return best;
  }
}
