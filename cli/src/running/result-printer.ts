import type { ResultState, RunState } from '@streamfiddle/core/runs';
import type { Cell, Column } from '@streamfiddle/core/tables';
import { createRowWriter } from '@streamfiddle/table-data/export';
import type { Format } from './formats';
import { printable, TextGrid } from './text-grid';

/** Writes batches of one result's rows, the first after a header. */
type Section = (rows: readonly Cell[][]) => string;

function openSection(format: Format, { columns, sink }: ResultState): Section {
  let header: string;
  let lines: Section;
  if (format === 'csv' || format === 'json') {
    const writer = createRowWriter(format === 'csv' ? 'csv' : 'jsonl', columns);
    header = writer.header;
    lines = (rows) => rows.map((row) => writer.line(row)).join('');
  } else {
    const kind: Column[] = format === 'changelog' ? [{ name: 'op', type: 'STRING' }] : [];
    const grid = new TextGrid([...kind, ...columns]);
    header = sink === null ? '' : `Written to ${printable(sink)}\n`;
    lines = (rows) => grid.write(rows);
  }
  return (rows) => {
    const text = header + lines(rows);
    header = '';
    return text;
  };
}

/** Whether Flink's plan promises that no row of the result will be taken back. */
function onlyAppends({ jobs, results }: RunState, index: number): boolean {
  const { operators = [] } = jobs.find((job) => job.results.includes(index)) ?? {};
  const sinks = operators.filter(({ kind }) => kind === 'sink');
  const appends =
    sinks.length > 0 && sinks.every(({ changelogMode }) => changelogMode.join() === '+I');
  return appends && results[index]?.key.length === 0;
}

function isComplete({ ended, jobs }: RunState, index: number): boolean {
  return ended || jobs.some((job) => job.ended && job.results.includes(index));
}

/**
 * Turns a run into text as it goes. A changelog is printed as it arrives. The other formats print
 * tables, in script order: a row as soon as it is final, so an updating result only at its end.
 */
export class ResultPrinter {
  readonly #format: Format;
  /** How many rows of each result have been printed. */
  readonly #printed = new Map<number, number>();
  #open: { index: number; section: Section } | null = null;
  /** The first result whose table is not wholly printed. */
  #next = 0;

  constructor(format: Format) {
    this.#format = format;
  }

  /** The text that is new since the last call. */
  print(state: RunState): string {
    return this.#format === 'changelog' ? this.#changes(state) : this.#tables(state);
  }

  /** Whether rows have arrived that cannot be printed yet. */
  holdsRows({ results }: RunState): boolean {
    return results.some(
      ({ changelog }, index) =>
        index >= this.#next && changelog.length > (this.#printed.get(index) ?? 0),
    );
  }

  #changes(state: RunState): string {
    let text = '';
    for (const [index, result] of state.results.entries()) {
      const changes = result.changelog.slice(this.#printed.get(index));
      const isLeftEmpty = state.status === 'finished' && !this.#printed.has(index);
      if (changes.length === 0 && !isLeftEmpty) continue;
      const rows = changes.map(({ kind, values }) => [kind, ...values]);
      text += this.#write(index, result, rows);
    }
    return text;
  }

  #tables(state: RunState): string {
    let text = '';
    for (let result; (result = state.results[this.#next]); this.#next++) {
      const index = this.#next;
      const printed = this.#printed.get(index) ?? 0;
      if (!isComplete(state, index)) {
        const added = onlyAppends(state, index) ? result.changelog.slice(printed) : [];
        const rows = added.map(({ values }) => values);
        return rows.length > 0 ? text + this.#write(index, result, rows) : text;
      }
      const rows = result.table.rows().map(({ values }) => values);
      text += this.#write(index, result, rows.slice(printed));
    }
    return text;
  }

  #write(index: number, result: ResultState, rows: Cell[][]): string {
    let gap = '';
    if (this.#open?.index !== index) {
      if (this.#open && this.#format !== 'json') gap = '\n';
      this.#open = { index, section: openSection(this.#format, result) };
    }
    this.#printed.set(index, (this.#printed.get(index) ?? 0) + rows.length);
    return gap + this.#open.section(rows);
  }
}
