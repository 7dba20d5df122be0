import { hashText } from '@streamfiddle/core/data';
import type { RunEventBody } from '@streamfiddle/core/runs';
import type { Change } from '@streamfiddle/core/tables';
import type { Checkpoint } from '@streamfiddle/db/rules';

type Tally = Checkpoint['results'][number];

export interface Resuming {
  /** Undefined if the rule has not run before. */
  checkpoint: Checkpoint | undefined;
  firstEvent: number;
  reached: number;
  keptFrom: number;
  readsClock: boolean;
}

const NOT_EXACT = 'Alerts from around that point may be missing or repeated.';

function noRows(): Tally {
  return { rows: 0, digest: 0 };
}

function count(tally: Tally, { kind, values }: Change): void {
  tally.rows++;
  tally.digest = hashText(`${tally.digest}${kind}${JSON.stringify(values)}`);
}

function notice(message: string): RunEventBody {
  return { type: 'notice', notice: { message } };
}

/**
 * Gives each alert of a rule once, across any number of jobs. A job that takes over replays the same
 * events and so puts out the same rows; those that the log has already are counted off and compared,
 * and not written again. Where that cannot work, the log says so.
 */
export class Delivery {
  /** Describes the log as far as `logged` has been told. */
  readonly checkpoint: Checkpoint;
  /** What to log before anything else. */
  readonly opening: RunEventBody[] = [];
  /** For each result that is still being replayed: what the log has, and what has come again. */
  readonly #replays = new Map<number, { logged: Tally; again: Tally }>();

  constructor({ checkpoint, firstEvent, reached, keptFrom, readsClock }: Resuming) {
    const blank = { replayable: true, updating: false, count: 0, results: {}, notices: [] };
    const before = structuredClone(checkpoint) ?? { firstEvent, ...blank };
    const trimmed = before.firstEvent < keptFrom;
    const begun = reached >= before.firstEvent;
    if (!trimmed && !(begun && (readsClock || !before.replayable))) {
      this.checkpoint = before;
      for (const [result, logged] of Object.entries(before.results)) {
        if (logged.rows > 0)
          this.#replays.set(Number(result), { logged: { ...logged }, again: noRows() });
      }
      return;
    }

    const from = Math.max(reached + 1, keptFrom);
    const why = trimmed
      ? 'the stream no longer keeps the events that it began with'
      : 'its output depends on the clock or on chance';
    const message = `This rule was resumed at event ${from} with no memory of earlier ones, because ${why}. ${NOT_EXACT}`;
    // The new job would never retract the old one's rows, so a result that is updated starts empty.
    this.checkpoint = before.updating
      ? { ...blank, firstEvent: from, replayable: before.replayable }
      : {
          ...before,
          firstEvent: from,
          results: Object.fromEntries(
            Object.keys(before.results).map((result) => [result, noRows()]),
          ),
        };
    this.opening.push(before.updating ? { type: 'restarted', message } : notice(message));
  }

  get replaying(): boolean {
    return this.#replays.size > 0;
  }

  /** What to log for an event of the job. */
  admit(event: RunEventBody): RunEventBody[] {
    if (event.type === 'result') return event.result in this.checkpoint.results ? [] : [event];
    if (event.type === 'notice')
      return this.checkpoint.notices.includes(hashText(event.notice.message)) ? [] : [event];
    const replay = event.type === 'rows' && this.#replays.get(event.result);
    if (!replay) return [event];

    const { logged, again } = replay;
    const owed = logged.rows - again.rows;
    for (const change of event.rows.slice(0, owed)) count(again, change);
    if (again.rows < logged.rows) return [];
    this.#replays.delete(event.result);
    const fresh = event.rows.length > owed ? [{ ...event, rows: event.rows.slice(owed) }] : [];
    return again.digest === logged.digest ? fresh : [...this.abandonReplay(), ...fresh];
  }

  /** For a replay that has given other rows, or too few: from now on all rows are logged. */
  abandonReplay(): RunEventBody[] {
    this.#replays.clear();
    this.checkpoint.replayable = false;
    return [
      notice(
        `This rule was resumed, and gave other rows for the same events than before. ${NOT_EXACT}`,
      ),
    ];
  }

  /** Takes note of an event as it is written to the log. */
  logged(event: RunEventBody): void {
    const { checkpoint } = this;
    if (event.type === 'result') {
      checkpoint.results[event.result] ??= noRows();
    } else if (event.type === 'notice') {
      checkpoint.notices = [...new Set([...checkpoint.notices, hashText(event.notice.message)])];
    } else if (event.type === 'rows') {
      const tally = checkpoint.results[event.result];
      for (const change of event.rows) {
        if (tally) count(tally, change);
        checkpoint.count += change.kind.startsWith('+') ? 1 : -1;
        checkpoint.updating ||= change.kind !== '+I';
      }
    }
  }
}
