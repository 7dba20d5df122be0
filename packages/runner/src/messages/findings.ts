import type { NullReason } from '@streamfiddle/core/messages';
import { counted } from '@streamfiddle/table-data/cells';
import type { Reading } from './message-reader';
import { IGNORED } from './wording';

const MOST_FINDINGS = 8;

export interface Finding {
  message: string;
  /** The first message that it is true of. */
  reading: Reading;
  /** It comes of an error that Flink was told to ignore. */
  fixable: boolean;
}

interface Tally {
  first: Reading;
  count: number;
  say(lines: string): string;
  reason: NullReason['reason'] | 'skipped';
}

/** The start of a sentence that goes on to name messages. */
export function subjectOf(
  table: string,
  { column, fields }: Pick<NullReason, 'column' | 'fields'>,
): string {
  if (column === '') return `${table} could not parse`;
  return `${[table, column, ...fields].join('.')} has NULL from`;
}

/** Gathers what a run should say of a table's messages: each cause once, by its first line. */
export class Findings {
  readonly #table: string;
  readonly #tallies = new Map<string, Tally>();
  #withRows = 0;

  constructor(table: string) {
    this.#table = table;
  }

  add(reading: Reading): void {
    const { outcome, why, nulls, message } = reading;
    if (outcome === 'skipped') {
      const say = (lines: string): string => `${this.#table} skips ${lines}. ${why ?? ''}`;
      this.#count(
        why?.startsWith(IGNORED) ? IGNORED : `skipped ${why ?? ''}`,
        reading,
        say,
        'skipped',
      );
    } else if (message?.value !== null) this.#withRows++;
    for (const { column, fields, reason, message: because } of nulls) {
      if (reason === 'null') continue;
      const subject = subjectOf(this.#table, { column, fields });
      const say = (lines: string): string => `${subject} ${lines}. ${because}`;
      this.#count(`${reason} ${subject}`, reading, say, reason);
    }
  }

  /** A field that only some messages have is usual, and worth no word. */
  list(): Finding[] {
    return [...this.#tallies.values()]
      .filter(({ reason, count }) => reason !== 'missing' || count === this.#withRows)
      .sort((a, b) => Number(a.reason === 'missing') - Number(b.reason === 'missing'))
      .slice(0, MOST_FINDINGS)
      .map((tally) => {
        const { first, count, reason } = tally;
        const fixable = reason === 'skipped' || reason === 'unparseable';
        const lines =
          count === 1
            ? `the message on line ${first.line}`
            : `${counted(count, 'message')}, the first on line ${first.line}`;
        return { message: tally.say(lines), reading: first, fixable };
      });
  }

  #count(key: string, first: Reading, say: Tally['say'], reason: Tally['reason']): void {
    const tally = this.#tallies.get(key) ?? { first, count: 0, say, reason };
    tally.count++;
    this.#tallies.set(key, tally);
  }
}
