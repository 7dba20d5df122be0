import type { Cell, ChangeKind } from '@streamfiddle/core/tables';
import type { EndReason } from '@streamfiddle/core/trace';
import { firstWhere } from './first-where';

/** One operator of one job. */
export interface Place {
  readonly job: number;
  readonly operator: number;
}

/** A step that brought a row. */
export interface InputEvent {
  readonly job: number;
  readonly step: number;
  readonly table: string;
  /** For people, such as `row 3 of orders`. */
  readonly label: string;
  /** What the job's scans and lookups made of it. */
  readonly rows: Row[];
}

/** One change that an operator emitted, and what it is made of. */
export interface Row {
  readonly place: Place;
  /** In the operator's changelog. */
  readonly index: number;
  readonly step: number;
  readonly kind: ChangeKind;
  readonly values: Cell[];
  readonly time: number | null;
  event: InputEvent | null;
  /** It sums rows up, as a window's result does, even if there was only one. */
  isSummary: boolean;
  parts: Intake[];
  /** It is also made of those who had a seat in this pool when it was the pool's nth row. */
  share: { pool: Pool; nth: number } | null;
  /** The earlier row that it takes back or replaces. */
  ends: Row | null;
  endedBy: Row | null;
  /** It only takes that row back, and so is made of the same. */
  echoes: boolean;
  readonly intakes: Intake[];
  /** Why what it is made of is not known exactly. */
  doubt: string | null;
}

/** A row, as one operator took it. */
export interface Intake {
  readonly place: Place;
  readonly row: Row;
  readonly step: number;
  readonly side: number;
  readonly key: Cell[];
  readonly keyId: string;
  /** The event time by which the operator goes. */
  readonly time: number | null;
  /** The operator's watermark when the row came. */
  readonly watermark: number | null;
  /** The intake whose row this one takes back or replaces. */
  readonly cancels: Intake | null;
  cancelledBy: Intake | null;
  /** The step in which a timer or the end of a mini-batch had the operator deal with it. */
  releasedIn: number | null;
  readonly products: Row[];
  seat: Seat | null;
  stop: Stop | null;
}

/**
 * The successive results of one group. Each is made of nearly the same rows as the one before, so a
 * member has one seat for a run of them, and a group of n rows costs n and not n².
 */
export interface Pool {
  readonly rows: Row[];
  readonly seats: Seat[];
}

/** Its holder is in the pool's rows from `since` up to, and without, `until`. */
export interface Seat {
  readonly pool: Pool;
  readonly holder: Intake;
  readonly since: number;
  until: number;
}

export interface Saying {
  message: string;
  /** The other rows that it speaks of. */
  related?: Row[];
}

/** Why a row went no further. Few are ever read, so the words wait until then. */
export interface Stop {
  readonly reason: EndReason;
  readonly step: number;
  readonly say: () => Saying;
}

export function newRow(
  own: Pick<Row, 'place' | 'index' | 'step' | 'kind' | 'values' | 'time'>,
): Row {
  const { place, index, step, kind, values, time } = own;
  return {
    place,
    index,
    step,
    kind,
    values,
    time,
    event: null,
    isSummary: false,
    parts: [],
    share: null,
    ends: null,
    endedBy: null,
    echoes: false,
    intakes: [],
    doubt: null,
  };
}

type Taking = Pick<Intake, 'place' | 'row' | 'step'> &
  Partial<Pick<Intake, 'side' | 'key' | 'time' | 'watermark'>> & { cancels?: Intake | undefined };

export function newIntake(taking: Taking): Intake {
  const { place, row, step, side = 0, key = [], time = null, watermark = null, cancels } = taking;
  const intake: Intake = {
    place,
    row,
    step,
    side,
    key,
    keyId: idOf(key),
    time,
    watermark,
    cancels: cancels ?? null,
    cancelledBy: null,
    releasedIn: null,
    products: [],
    seat: null,
    stop: null,
  };
  if (cancels) cancels.cancelledBy = intake;
  row.intakes.push(intake);
  return intake;
}

/** Adds a part that came by no edge of the job: through a table, or by a lookup. */
export function addOutsidePart(row: Row, part: Row): void {
  const intake = newIntake({ place: row.place, row: part, step: row.step, side: -1 });
  intake.products.push(row);
  row.parts.push(intake);
}

export function isAddition({ kind }: Pick<Row, 'kind'>): boolean {
  return kind === '+I' || kind === '+U';
}

export function isStanding(row: Row): boolean {
  return row.endedBy === null && isAddition(row);
}

export function standsAt(row: Row, at: number): boolean {
  return isAddition(row) && (!row.endedBy || row.endedBy.step > at);
}

export function idOf(cells: readonly Cell[]): string {
  return JSON.stringify(cells);
}

/** Whether `values` holds these cells from `from` on. */
export function holdsAt(values: readonly Cell[], from: number, cells: readonly Cell[]): boolean {
  return cells.every((cell, at) => cell === values[from + at]);
}

export function takeSeat(pool: Pool, holder: Intake): Seat {
  const seat = { pool, holder, since: pool.rows.length, until: Infinity };
  pool.seats.push(seat);
  holder.seat = seat;
  return seat;
}

export function leaveSeat(seat: Seat): void {
  seat.until = Math.min(seat.until, seat.pool.rows.length);
}

export function addToPool(pool: Pool, row: Row): void {
  row.share = { pool, nth: pool.rows.push(row) - 1 };
}

/** The last of the pool's rows that a seat is in, by the end of step `at`. */
export function lastRowOf({ pool: { rows }, since, until }: Seat, at: number): Row | null {
  const later = firstWhere(rows, ({ step }) => step > at, since, Math.min(until, rows.length));
  return later > since ? (rows[later - 1] ?? null) : null;
}
