import { hashText } from '@streamfiddle/core/fiddles';
import type { RunEvent, RunEventBody } from '@streamfiddle/core/runs';
import type { Change } from '@streamfiddle/core/tables';
import { dependsOnClockOrChance } from '@streamfiddle/core/trace';
import type { Ledger } from '@streamfiddle/db/rules';
import { lateEvents } from './late-events';
import { Replay } from './replay';

export interface Resuming {
  /** Undefined if the rule has not run before. */
  ledger: Ledger | undefined;
  firstEvent: number;
  reached: number;
  keptFrom: number;
  /** What the rule's log still holds. */
  log: RunEventBody[];
}

const NOT_EXACT = 'Alerts from around that point may be missing or repeated.';
/** Rows that were held back are logged in batches of this size, so that the log can roll. */
const BATCH_ROWS = 1000;

function rowEvents(result: number, rows: Change[]): RunEventBody[] {
  return Array.from({ length: Math.ceil(rows.length / BATCH_ROWS) }, (_, batch) => ({
    type: 'rows',
    result,
    rows: rows.slice(batch * BATCH_ROWS, (batch + 1) * BATCH_ROWS),
  }));
}

function notice(message: string): RunEventBody {
  return { type: 'notice', notice: { message } };
}

/**
 * Gives each alert of a rule once, across any number of jobs. A job that takes over replays the same
 * events and so puts out the same rows; those that the log has already are not written again.
 * Where that cannot work, the log says so.
 */
export class Delivery {
  /** Describes the log as far as `logged` has been told. */
  readonly ledger: Ledger;
  /** What to log before anything else. */
  readonly opening: RunEventBody[] = [];
  /** By the number of each result that is still being replayed. */
  readonly #replays = new Map<number, Replay>();
  /** Results whose rows replace one another by key, without retractions. */
  readonly #keyed = new Set<number>();

  constructor({ ledger, firstEvent, reached, keptFrom, log }: Resuming) {
    const blank = { replayable: true, updating: false, count: 0, results: {}, notices: [] };
    const before = structuredClone(ledger) ?? { firstEvent, ...blank };
    const trimmed = before.firstEvent < keptFrom;
    const begun = reached >= before.firstEvent;
    if (!trimmed && !(begun && !before.replayable)) {
      this.ledger = before;
      for (const [name, { rows }] of Object.entries(before.results)) {
        const result = Number(name);
        const kept = log.flatMap((event) =>
          event.type === 'rows' && event.result === result ? event.rows : [],
        );
        if (rows > 0) this.#replays.set(result, new Replay(rows, kept));
      }
      return;
    }

    const from = Math.max(reached + 1, keptFrom);
    const why = trimmed
      ? 'the stream no longer keeps the events that it began with'
      : 'its output depends on the clock or on chance';
    const message = `This rule was resumed at event ${from} with no memory of earlier ones, because ${why}. ${NOT_EXACT}`;
    // The new job would never retract the old one's rows, so a result that is updated starts empty.
    this.ledger = before.updating
      ? { ...blank, firstEvent: from, replayable: before.replayable }
      : {
          ...before,
          firstEvent: from,
          results: Object.fromEntries(
            Object.keys(before.results).map((result) => [result, { rows: 0 }]),
          ),
        };
    this.opening.push(before.updating ? { type: 'restarted', message } : notice(message));
  }

  get replaying(): boolean {
    return this.#replays.size > 0;
  }

  /** What to log for an event of the job. */
  admit(event: RunEventBody): RunEventBody[] {
    if (event.type === 'result' && event.key.length > 0) this.#keyed.add(event.result);
    if (event.type === 'result') return event.result in this.ledger.results ? [] : [event];
    if (event.type === 'notice')
      return this.ledger.notices.includes(hashText(event.notice.message)) ? [] : [event];
    const replay = event.type === 'rows' && this.#replays.get(event.result);
    if (!replay) return [event];

    for (const change of event.rows) replay.take(change);
    if (!replay.complete) return replay.hopeless ? this.#abandon(event.result, replay) : [];
    this.#replays.delete(event.result);
    return rowEvents(event.result, replay.fresh);
  }

  /** For a replay that has given other rows, or too few: from now on all rows are logged. */
  abandonReplay(): RunEventBody[] {
    return [...this.#replays].flatMap(([result, replay]) => this.#abandon(result, replay));
  }

  #abandon(result: number, replay: Replay): RunEventBody[] {
    this.#replays.delete(result);
    // A join of updating inputs can reach the same table by other steps.
    if (this.ledger.updating && replay.whole && !this.#keyed.has(result)) {
      const message =
        'This rule was resumed, and its updates took other steps than before. Its rows have been brought up to date.';
      return [notice(message), ...rowEvents(result, replay.corrections())];
    }
    this.ledger.replayable = false;
    const message = `This rule was resumed, and gave other rows for the same events than before. ${NOT_EXACT}`;
    return [notice(message), ...rowEvents(result, replay.surplus())];
  }

  /** Takes note of an event as it is written to the log. */
  logged(event: RunEvent): void {
    const { ledger } = this;
    const said =
      event.type === 'notice' ? event.notice.message : event.type === 'restarted' && event.message;
    if (said && said.endsWith(NOT_EXACT)) ledger.inexact = { seq: event.seq, message: said };

    if (event.type === 'job') {
      ledger.replayable &&= !dependsOnClockOrChance(event);
    } else if (event.type === 'progress') {
      ledger.late = { ...ledger.late, [event.job]: lateEvents(event.progress) };
    } else if (event.type === 'result') {
      ledger.results[event.result] ??= { rows: 0 };
    } else if (event.type === 'notice') {
      ledger.notices = [...new Set([...ledger.notices, hashText(event.notice.message)])];
    } else if (event.type === 'rows') {
      const tally = ledger.results[event.result];
      for (const change of event.rows) {
        if (tally) tally.rows++;
        ledger.count += change.kind.startsWith('+') ? 1 : -1;
        ledger.updating ||= change.kind !== '+I';
      }
    }
  }
}
