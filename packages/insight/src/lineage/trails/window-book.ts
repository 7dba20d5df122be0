import { formatEventTime, parseEventTime, type Operator } from '@streamfiddle/core/trace';
import { firstOpenWindow, fromWallClock, toWallClock, type TimeSpan } from '../../plan';
import { idOf, isAddition, type Intake } from '../rows';
import { Shelves } from '../shelves';
import type { Timer, Turn } from '../trail';

type Window = NonNullable<Operator['window']>;

/**
 * The rows that one operator holds in windows. Times here are the wall clock's of the windows' zone,
 * as they are in Flink's own state and timers.
 */
export class WindowBook {
  readonly #window: Window;
  readonly #zone: string;
  readonly #held = new Shelves<Intake>();
  readonly #times = new Map<Intake, number>();
  /** Each lies in one window only, which an earlier operator chose. */
  readonly #attached: boolean;

  constructor(window: Window) {
    this.#window = window;
    this.#zone = window.zone ?? 'UTC';
    this.#attached = !window.assigns && !window.sliced;
  }

  /** Gives false if the row came just as a window ended, and may be in either. */
  admit(
    intake: Intake,
    end: string | null,
    { late, notes }: Pick<Turn, 'late' | 'notes'>,
  ): boolean {
    const { between } = notes.find((note) => note.between) ?? {};
    const [early, time] = (between ?? [intake.time ?? 0]).map((it) => toWallClock(it, this.#zone));
    const bound = end === null ? null : (parseEventTime(end) ?? Number(end));
    this.#times.set(intake, bound === null ? (time ?? early ?? 0) : bound - 1);
    if (intake.cancels) this.#held.remove(intake.keyId, intake.cancels);
    if (isAddition(intake.row) && !late) this.#held.add(intake.keyId, intake);
    const ends = [early, time].map((it) => it !== undefined && this.#openWindow(it, null)?.end);
    return bound !== null || time === undefined || ends[0] === ends[1];
  }

  held(): (readonly Intake[])[] {
    return this.#held.lists();
  }

  /** The rows of the window whose timer this is. With `closes`, those in no later window leave. */
  fire(timer: Timer, closes: boolean): Intake[] {
    const end = timer.window?.end ?? toWallClock(timer.time + 1, this.#zone);
    const members = this.membersOf(idOf(timer.key), { start: timer.window?.start, end });
    if (!closes) return members;
    const leaving = new Set(members.filter((it) => !this.#nextWindow(it, end - 1)));
    this.#held.take(idOf(timer.key), (it) => leaving.has(it));
    return members;
  }

  membersOf(keyId: string, span: { start?: number | undefined; end: number }): Intake[] {
    return this.#held.get(keyId).filter((intake) => {
      const time = this.#times.get(intake) ?? NaN;
      if (this.#attached) return time === span.end - 1;
      if (this.#window.shape.kind === 'session')
        return time >= (span.start ?? -Infinity) && time < span.end;
      return this.#openWindow(time, span.end - 2)?.end === span.end;
    });
  }

  liesIn(intake: Intake, { start, end }: TimeSpan): boolean {
    const time = this.#times.get(intake) ?? NaN;
    return this.#attached ? time === end - 1 : time >= start && time < end;
  }

  /** Takes out the rows of one slice, which the first of two phases has summed up. */
  takeSlice(keyId: string, end: number): Intake[] {
    return this.#held.take(keyId, (it) => this.#nextWindow(it, null)?.end === end);
  }

  /** The first of a row's windows that this watermark has not closed, in epoch milliseconds. */
  windowOf(intake: Intake, watermark: number | null): TimeSpan | null {
    const wall = watermark === null ? null : toWallClock(watermark + 1, this.#zone) - 1;
    const window = this.#nextWindow(intake, wall);
    if (!window) return null;
    const [start = 0, end = 0] = [window.start, window.end].map((it) =>
      fromWallClock(it, this.#zone),
    );
    return { start, end };
  }

  /** Such as `the window from 10:00:00 to 10:00:10`, with dates. */
  describe(window: TimeSpan | null): string {
    if (!window) return this.#window.shape.kind === 'session' ? 'its session' : 'its window';
    const [start, end] = [window.start, window.end].map((it) =>
      formatEventTime(it, this.#zone).replace(/\.000$/, ''),
    );
    return window.start < window.end
      ? `the window from ${start} to ${end}`
      : `the session that ends at ${end}`;
  }

  #nextWindow(intake: Intake, watermark: number | null): TimeSpan | null {
    const time = this.#times.get(intake) ?? NaN;
    if (!this.#attached) return this.#openWindow(time, watermark);
    if (watermark !== null && watermark >= time) return null;
    return this.#openWindow(time, null) ?? { start: time + 1, end: time + 1 };
  }

  #openWindow(time: number, watermark: number | null): TimeSpan | null {
    const { shape } = this.#window;
    return shape.kind === 'session' ? null : firstOpenWindow(shape, time, watermark);
  }
}
