import type { TimeSpan } from '../../plan';
import { holdsAt, idOf, isAddition, type Intake, type Row, type Stop } from '../rows';
import type { Due, Timer, TrailSetting, Turn } from '../trail';
import { capitalized, nameOf } from '../wording';
import { combination, occurrences, PairingTrail, Twins } from './pairing';
import { WindowBook } from './window-book';

const ON_THE_EDGE = 'A row came just as a window of processing time ended, and may be in either.';
const AFTER_CLOSING =
  'Flink emitted this window again for a late row, and its earlier rows are not known.';

/** An operator that collects rows in windows, and emits when a window's timer fires. */
export class WindowTrail extends PairingTrail {
  readonly #book: WindowBook;
  /** What each window that may fire again has last emitted. */
  readonly #shown = new Map<string, Row>();
  /** For a row that came to nothing, another of its window that tells why. */
  readonly #rivals = new Map<Intake, Intake>();

  constructor(setting: TrailSetting, window: NonNullable<TrailSetting['operator']['window']>) {
    super(setting);
    this.#book = new WindowBook(window);
  }

  /** Whether the row is in the state of this window or slice after step `at`. */
  holdsIn(intake: Intake, span: TimeSpan, at: number): boolean {
    const { shape, assigns } = this.operator.window ?? {};
    const isOver = shape?.kind === 'session' && this.isReleased(intake, at);
    // The first slice of a cumulating window takes in those that have fired, and late rows.
    const mayBeMerged =
      shape?.kind === 'cumulate' && assigns && (span.start - shape.offsetMs) % shape.sizeMs === 0;
    const first = this.#book.windowOf(intake, null);
    const merged = mayBeMerged && first && this.stepReaching(first.end - 1) <= at;
    const end = merged ? span.start + shape.sizeMs : span.end;
    return intake.stop?.reason !== 'late' && !isOver && this.#book.liesIn(intake, { ...span, end });
  }

  firstWindowOf(intake: Intake): TimeSpan | null {
    return this.#book.windowOf(intake, null);
  }

  override stopOf(intake: Intake, at: number): Stop | null {
    const own = super.stopOf(intake, at);
    const missed = this.#book.windowOf(intake, null);
    const isPartlyLate =
      missed && this.operator.time === 'event' && missed.end - 1 <= (intake.watermark ?? -Infinity);
    if (own || !isPartlyLate) return own;
    return this.because('late', intake.step, () => ({
      message: `It came too late for ${this.#book.describe(missed)}, and counts only in later ones.`,
    }));
  }

  override dues(nextTimer: number | null): Due[] {
    const { window } = this.operator;
    if (window?.shape.kind === 'session' && window.assigns) {
      return nextTimer === null ? [] : [{ due: nextTimer, sure: true }];
    }
    return this.#book.held().flatMap((held) => {
      const byEnd = new Map<number, Intake[]>();
      for (const intake of held) {
        const end = this.#book.windowOf(intake, this.watermark)?.end;
        if (end !== undefined && !byEnd.get(end)?.push(intake)) byEnd.set(end, [intake]);
      }
      return [...byEnd].flatMap(([end, members]) => {
        const sure = this.#willEmit(members);
        return sure === false ? [] : [{ due: end - 1, sure: sure ?? false }];
      });
    });
  }

  protected react({ intake, timer, late, notes, rows }: Turn): void {
    const { kind, window, keys } = this.operator;
    if (intake) {
      this.remember(intake, notes);
      const end = window?.assigns ? null : this.cellOf(intake, window?.ends?.[intake.side]);
      if (!this.#book.admit(intake, end, { late, notes })) this.doubt ??= ON_THE_EDGE;
      if (late) {
        this.dropLate(intake, () => {
          const name = capitalized(this.#book.describe(this.#book.windowOf(intake, null)));
          const overlaps = window?.assigns && /hop|cumulate/.test(window.shape.kind);
          return `${overlaps ? 'All its windows' : name} had closed, so Flink dropped it.`;
        });
      }
    }
    if (timer) this.#fire(timer, rows);
    for (const row of rows) {
      if (kind === 'local-window-aggregate') {
        const keyId = idOf(row.values.slice(0, keys.length));
        this.derive(row, this.#book.takeSlice(keyId, Number(row.values.at(-1))));
      } else if (intake) {
        this.derive(row, [intake]);
        this.distrust(row, AFTER_CLOSING);
      } else if (this.doubt === ON_THE_EDGE) {
        this.distrust(row, ON_THE_EDGE);
      }
    }
  }

  protected explain(intake: Intake, at: number): Stop {
    const { kind, time, joinType } = this.operator;
    const window = this.#book.windowOf(intake, time === 'event' ? intake.watermark : null);
    const name = (): string => this.#book.describe(window);
    if (!this.isReleased(intake, at)) {
      const clock = time === 'event' ? 'the watermark' : 'the clock';
      const closed = window && time === 'event' && this.stepReaching(window.end - 1) <= at;
      return this.because('held', intake.step, () => ({
        message: closed
          ? `The watermark has passed the end of ${name()}, but Flink has not fired it.`
          : `It waits in ${name()}, until ${clock} reaches its end.`,
      }));
    }
    const step = intake.releasedIn ?? at;
    const rival = this.#rivals.get(intake);
    const related = rival ? [rival.row] : [];
    const other = rival ? nameOf(rival.row) : 'another row';
    if (kind !== 'window-join') {
      return this.because('superseded', step, () => ({
        message:
          kind === 'window-aggregate'
            ? `Flink emitted nothing for ${name()}.`
            : `In ${name()}, it ranks below ${other}, and so is left out.`,
        related,
      }));
    }
    if (joinType === 'anti' && rival && this.meet(intake, rival)) {
      return this.because('filtered', step, () => ({
        message: `Only rows with no partner pass here, and it is a partner of ${other}.`,
        related,
      }));
    }
    return this.because('no-match', step, () => this.lackOfPartner(intake, rival, ` in ${name()}`));
  }

  /** Whether one key's window with these rows will give a row. Null where a condition decides. */
  #willEmit(members: Intake[]): boolean | null {
    const { kind, joinType, joinCondition } = this.operator;
    const [lefts = [], rights = []] = [0, 1].map((side) =>
      members.filter((it) => it.side === side),
    );
    const outer = joinType === 'left' ? lefts : joinType === 'right' ? rights : [];
    if (kind !== 'window-join' || joinType === 'full' || outer.length > 0) return true;
    const isPaired = (left: Intake): boolean =>
      this.nullKeyOf(left) === undefined &&
      rights.some((right) => !this.onlyLeft || this.meet(left, right));
    if (joinType === 'anti') return !lefts.every(isPaired);
    if (!lefts.some(isPaired)) return false;
    return this.onlyLeft || joinCondition === undefined ? true : null;
  }

  #partnersOf(intake: Intake, members: readonly Intake[]): Intake[] {
    if (this.nullKeyOf(intake) !== undefined) return [];
    return members.filter(
      (it) => it.side !== intake.side && (!this.onlyLeft || this.meet(intake, it)),
    );
  }

  #fire(timer: Timer, rows: Row[]): void {
    // A timer of the other clock shows a result early, and leaves the window open.
    const closes = timer.clock === this.operator.time;
    const members = this.#book.fire(timer, closes);
    if (closes) for (const member of members) member.releasedIn ??= this.step;
    if (this.operator.kind === 'window-aggregate') this.#readSums(rows, members, timer);
    else if (this.operator.kind === 'window-join') this.#readPairs(rows, members);
    else this.#readChosen(rows, members);
  }

  #readSums(rows: Row[], members: Intake[], { key, window }: Timer): void {
    const id = idOf([...key, String(window?.end)]);
    for (const row of rows) {
      if (!isAddition(row)) {
        this.echo(this.#shown.get(id), row);
        continue;
      }
      this.derive(row, members);
      if (this.operator.changelogMode.length === 1) continue;
      this.end(this.#shown.get(id), row);
      this.#shown.set(id, row);
    }
  }

  #readPairs(rows: Row[], members: Intake[]): void {
    const twins = new Twins(members);
    const nthOf = occurrences();
    for (const row of rows) {
      const parts = combination(this.choices(row, twins, null), nthOf(row));
      const [left] = this.operator.joinType === 'semi' ? parts : [];
      this.derive(row, left ? [left, ...this.#partnersOf(left, members)] : parts);
    }
    const lasts = [0, 1].map((side) => members.findLast((it) => it.side !== side));
    for (const member of members.filter(({ products }) => products.length === 0)) {
      const rival =
        (this.onlyLeft ? this.#partnersOf(member, members)[0] : null) ?? lasts[member.side];
      if (rival && this.nullKeyOf(member) === undefined) this.#rivals.set(member, rival);
    }
  }

  /** A top-N, a deduplication and a session's labels all emit some of the rows as they were. */
  #readChosen(rows: Row[], members: Intake[]): void {
    const rest = this.operator.keeps === 'last' ? members.toReversed() : [...members];
    let lowest: Intake | undefined;
    for (const row of rows) {
      const at = rest.findIndex((it) => holdsAt(row.values, 0, it.row.values));
      [lowest] = at < 0 ? [] : rest.splice(at, 1);
      if (lowest) this.derive(row, [lowest]);
    }
    for (const loser of rest) if (lowest) this.#rivals.set(loser, lowest);
  }
}
