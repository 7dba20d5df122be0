import type { Span } from '@streamfiddle/core/fiddles';
import type { Change, Column } from '@streamfiddle/core/tables';
import type { CapturedRow } from '@streamfiddle/flink-pool';
import { RunStop } from './endings';
import type { RunScope } from './run-scope';

export interface Caps {
  rows: number;
  bytes: number;
}

export interface ResultHead {
  sink: string | null;
  columns: Column[];
  key: number[];
  statement: Span;
}

type Row = Change & Pick<CapturedRow, 'exact'>;

const ROW_FRAME_BYTES = '{"kind":"+I","values":},'.length;

/** What a row takes in the log, where a NULL, an empty text and an escape cost bytes too. */
export function bytesOf({ values }: Pick<CapturedRow, 'values'>): number {
  return values ? ROW_FRAME_BYTES + Buffer.byteLength(JSON.stringify(values)) : Infinity;
}

/** How long a -U waits for its +U, which is on its way unless a filter has taken it. */
const UPDATE_PATIENCE_MS = 50;

/** Where the last rows begin, if they take back more than they have yet given again. */
function startOfOpenUpdate(rows: readonly Change[]): number {
  const afterRetractions = rows.findLastIndex(({ kind }) => kind !== '+U') + 1;
  let start = afterRetractions;
  while (rows[start - 1]?.kind === '-U') start--;
  return afterRetractions - start > rows.length - afterRetractions ? start : rows.length;
}

/**
 * A run's results. The row that would pass a cap stops the run; those before it are kept. An update
 * is logged whole or not at all, so that no stop leaves a table without a row that it should have.
 */
export class Results {
  readonly #scope: RunScope;
  readonly #left: Caps;
  readonly #lengths: number[] = [];
  readonly #openUpdates = new Map<number, { rows: Row[]; timer: NodeJS.Timeout }>();
  readonly #bySink = new Map<string, number>();
  readonly #sinks = new Set<number>();

  /** Draws the caps down, as the rest of the log does. */
  constructor(scope: RunScope, caps: Caps) {
    this.#scope = scope;
    this.#left = caps;
  }

  /** Gives the result's index. All writes to one sink share a result. */
  open(head: ResultHead): number {
    const identity = JSON.stringify([head.sink, head.columns]);
    const known = this.#bySink.get(identity);
    if (known !== undefined) return known;
    const result = this.#lengths.push(0) - 1;
    if (head.sink !== null) {
      this.#bySink.set(identity, result);
      this.#sinks.add(result);
    }
    this.#scope.emit({ type: 'result', result, ...head });
    return result;
  }

  /** The rows that follow are those of another table by the same name. */
  forgetSink(sink: string): void {
    for (const identity of this.#bySink.keys()) {
      if (identity.startsWith(`[${JSON.stringify(sink)},`)) this.#bySink.delete(identity);
    }
  }

  /** Call it when the job is quiet, so that no +U is on its way. Gives the changelog's length. */
  flush(result: number): number {
    this.#log(result, this.#takeOpenUpdate(result));
    return this.#lengths[result] ?? 0;
  }

  add(result: number, captured: readonly CapturedRow[]): void {
    const rows = this.#takeOpenUpdate(result);
    const all = rows.length + captured.length;
    for (const row of captured) {
      this.#left.rows -= 1;
      // A sink's messages are written from these, if anyone asks for them.
      const exact = this.#sinks.has(result) ? row.exact : undefined;
      this.#left.bytes -= bytesOf(row) + (exact ? bytesOf({ values: exact }) : 0);
      if (!row.values || this.#left.rows < 0 || this.#left.bytes < 0) break;
      rows.push({ kind: row.kind, values: row.values, ...(exact && { exact }) });
    }
    const isCut = rows.length < all;
    const open = rows.splice(startOfOpenUpdate(rows));
    this.#log(result, rows);
    if (isCut) {
      this.#scope.end(new RunStop(this.#left.rows < 0 ? 'rows' : 'bytes'));
    } else if (open.length > 0) {
      // A busy event loop runs timers before it reads, so the +U gets one more turn to arrive.
      const timer = setTimeout(
        () => setImmediate(() => this.#giveUp(result, open)),
        UPDATE_PATIENCE_MS,
      );
      this.#openUpdates.set(result, { rows: open, timer });
    }
  }

  #giveUp(result: number, rows: Change[]): void {
    if (this.#openUpdates.get(result)?.rows === rows) this.flush(result);
  }

  #takeOpenUpdate(result: number): Row[] {
    const { rows = [], timer } = this.#openUpdates.get(result) ?? {};
    clearTimeout(timer);
    this.#openUpdates.delete(result);
    return rows;
  }

  #log(result: number, rows: Row[]): void {
    if (rows.length === 0) return;
    this.#lengths[result] = (this.#lengths[result] ?? 0) + rows.length;
    if (rows.every(({ exact }) => !exact)) {
      this.#scope.emit({ type: 'rows', result, rows });
      return;
    }
    this.#scope.emit({
      type: 'rows',
      result,
      rows: rows.map(({ kind, values }) => ({ kind, values })),
      exact: rows.map(({ values, exact = values }) => exact),
    });
  }
}
