import type { Span } from '@streamfiddle/core/fiddles';
import type { CaptureDescription, CapturedRow, JobDescription } from '@streamfiddle/flink-pool';
import { RunStop } from '../endings';
import { bytesOf, type Caps, type Results } from '../results';
import type { RunScope } from '../run-scope';
import type { Writing } from '../tables/statement-tables';
import { TableWriter } from '../tables/table-writer';

export interface OutputOptions {
  scope: RunScope;
  results: Results;
  /** What the run's tables may still hold of written rows; shared by its jobs, and drawn down. */
  storage: Caps;
  statement: Span;
  writings: ReadonlyMap<string, Writing>;
  insertSizes: number[] | undefined;
  showsWrites: boolean;
  /** The job's number, for as long as its sinks' rows are recorded. */
  recordedAs: () => number | null;
}

interface Route {
  operator: number;
  /** The rows that it has passed on. */
  taken: number;
  result: number | null;
  writer: TableWriter | null;
  /** The rows of a VALUES list race each other, so they wait here to be put in order. */
  held: CapturedRow[] | null;
}

/** Takes each of a job's rows to its result and to the table that keeps it. */
export class JobOutput {
  readonly #options: OutputOptions;
  readonly #routes = new Map<string, Route>();

  constructor(job: JobDescription, options: OutputOptions) {
    this.#options = options;
    const constant = job.operators.every(
      ({ kind, inputs }) => inputs.length > 0 || kind === 'values',
    );
    const writers = new Map<string, TableWriter>();
    for (const capture of job.captures) {
      this.#routes.set(capture.id, {
        operator: capture.operator,
        taken: 0,
        result: this.#openResult(capture),
        writer: this.#openWriter(capture, writers),
        held: constant && job.captures.length > 1 ? [] : null,
      });
    }
  }

  get results(): number[] {
    return [...new Set([...this.#routes.values()].flatMap(({ result }) => result ?? []))];
  }

  /** The operators whose rows make up a result. */
  endsOf(result: number): number[] {
    return [...this.#routes.values()].filter((it) => it.result === result).map((it) => it.operator);
  }

  /** Two ends of the job write one table side by side, so their rows mix differently each time. */
  get races(): boolean {
    const live = [...this.#routes.values()].filter(({ held }) => !held);
    const targets = live.map(({ writer, result }) => writer ?? result);
    return new Set(targets).size < targets.length;
  }

  receive(capture: string, rows: CapturedRow[]): void {
    const route = this.#routes.get(capture);
    if (!route || this.#options.scope.signal.aborted) return;
    if (route.writer || route.held) this.#drawStorage(rows);
    if (route.held) for (const row of rows) route.held.push(row);
    else this.#deliver(route, rows);
  }

  /** Call it when the job has ended well: readers of its tables then see their input end. */
  finish(): void {
    for (const route of this.#routes.values()) if (route.held) this.#deliver(route, route.held);
    for (const result of this.results) this.#options.results.flush(result);
    for (const writer of new Set([...this.#routes.values()].map((route) => route.writer))) {
      writer?.close();
    }
  }

  /** Call it when the job has no more to write to this table. */
  close(table: string): void {
    for (const { writer } of this.#routes.values()) if (writer?.table === table) writer.close();
  }

  #deliver(route: Route, rows: CapturedRow[]): void {
    const { operator, taken, result, writer } = route;
    const { results, scope, recordedAs } = this.#options;
    const job = recordedAs();
    route.taken += rows.length;
    if (result !== null) results.add(result, rows);
    if (scope.signal.aborted) return;
    writer?.write(rows, job === null ? null : { job, operator, take: taken });
  }

  #drawStorage(rows: CapturedRow[]): void {
    const { storage, scope } = this.#options;
    storage.rows -= rows.length;
    storage.bytes -= rows.reduce((sum, row) => sum + bytesOf(row), 0);
    if (storage.rows >= 0 && storage.bytes >= 0) return;
    scope.notice('The script wrote more into its tables than a run can hold.');
    scope.end(new RunStop(storage.rows < 0 ? 'rows' : 'bytes'));
  }

  #openResult({ target, columns }: CaptureDescription): number | null {
    const { results, statement, writings } = this.#options;
    if (!target) return results.open({ sink: null, columns, key: [], statement });
    if (!this.#options.showsWrites) return null;
    const writing = writings.get(target.table);
    const keyNames = writing?.byKey ? writing.table.primaryKey : [];
    const key = keyNames.map((name) => columns.findIndex((column) => column.name === name));
    return results.open({ sink: target.table, columns, key, statement });
  }

  #openWriter(capture: CaptureDescription, writers: Map<string, TableWriter>): TableWriter | null {
    const { target } = capture;
    const log = target && this.#options.writings.get(target.table)?.log;
    if (!target || !log) return null;
    const identity = JSON.stringify([target, capture.columns]);
    const writer =
      writers.get(identity) ?? new TableWriter(log, target, capture, this.#options.insertSizes);
    writers.set(identity, writer);
    return writer;
  }
}
