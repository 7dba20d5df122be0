import type { RunEvent } from '@streamfiddle/core/runs';

/** Reports that newer ones have replaced are kept up to this size, so a young log has no gaps. */
const OLD_REPORT_BYTES = 256 * 1024;
/** One append drops no more than this, so that it stays quick. */
const DROPS_AT_ONCE = 2000;

interface Entry {
  seq: number;
  bytes: number;
  rows: number;
}

/** A queue that knows its size. A Set gives up its oldest entry without moving the others. */
class Backlog {
  readonly #entries = new Set<Entry>();
  #bytes = 0;
  #rows = 0;

  add(entry: Entry): void {
    this.#entries.add(entry);
    this.#bytes += entry.bytes;
    this.#rows += entry.rows;
  }

  /** Removes the oldest entries, but never the last, until the rest fit. */
  trim(bytes: number, rows: number): number[] {
    const dropped: number[] = [];
    for (const entry of this.#entries) {
      const fits = this.#bytes <= bytes && this.#rows <= rows;
      if (fits || this.#entries.size === 1 || dropped.length === DROPS_AT_ONCE) break;
      this.#entries.delete(entry);
      this.#bytes -= entry.bytes;
      this.#rows -= entry.rows;
      dropped.push(entry.seq);
    }
    return dropped;
  }
}

/**
 * Chooses what an endless log drops: its oldest rows, and reports that have been replaced. What a
 * latecomer needs to make sense of the rest, such as the columns, always stays.
 */
export class RollingLog {
  readonly #rows = new Backlog();
  readonly #oldReports = new Backlog();
  readonly #latestReports = new Map<string, Entry>();

  constructor(readonly most: { rows: number; bytes: number }) {}

  add(event: RunEvent, bytes: number): void {
    const entry = { seq: event.seq, bytes, rows: event.type === 'rows' ? event.rows.length : 0 };
    if (event.type === 'rows') {
      this.#rows.add(entry);
    } else if (
      ['started', 'tables', 'job', 'explain', 'progress', 'waiting'].includes(event.type)
    ) {
      const subject = `${event.type} ${'job' in event ? event.job : ''}`;
      const replaced = this.#latestReports.get(subject);
      if (replaced) this.#oldReports.add(replaced);
      this.#latestReports.set(subject, entry);
    }
  }

  /** The `seq` of each event to delete now. */
  takeDrops(): number[] {
    return [
      ...this.#rows.trim(this.most.bytes, this.most.rows),
      ...this.#oldReports.trim(OLD_REPORT_BYTES, 0),
    ];
  }
}
