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

export function bytesOf({ values }: Pick<CapturedRow, 'values'>): number {
  return values?.reduce((sum, cell) => sum + Buffer.byteLength(cell ?? ''), 0) ?? Infinity;
}

/** A run's results. The row that would pass a cap stops the run; those before it are kept. */
export class Results {
  readonly #scope: RunScope;
  readonly #left: Caps;
  readonly #lengths: number[] = [];
  readonly #bySink = new Map<string, number>();

  constructor(scope: RunScope, caps: Caps) {
    this.#scope = scope;
    this.#left = { ...caps };
  }

  /** Gives the result's index. All writes to one sink share a result. */
  open(head: ResultHead): number {
    const identity = JSON.stringify([head.sink, head.columns]);
    const known = this.#bySink.get(identity);
    if (known !== undefined) return known;
    const result = this.#lengths.push(0) - 1;
    if (head.sink !== null) this.#bySink.set(identity, result);
    this.#scope.emit({ type: 'result', result, ...head });
    return result;
  }

  /** The rows that follow are those of another table by the same name. */
  forgetSink(sink: string): void {
    for (const identity of this.#bySink.keys()) {
      if (identity.startsWith(`[${JSON.stringify(sink)},`)) this.#bySink.delete(identity);
    }
  }

  lengthOf(result: number): number {
    return this.#lengths[result] ?? 0;
  }

  add(result: number, captured: readonly CapturedRow[]): void {
    const rows: Change[] = [];
    for (const row of captured) {
      this.#left.rows -= 1;
      this.#left.bytes -= bytesOf(row);
      if (!row.values || this.#left.rows < 0 || this.#left.bytes < 0) break;
      rows.push({ kind: row.kind, values: row.values });
    }
    this.#lengths[result] = this.lengthOf(result) + rows.length;
    if (rows.length > 0) this.#scope.emit({ type: 'rows', result, rows });
    if (rows.length < captured.length) {
      this.#scope.end(new RunStop(this.#left.rows < 0 ? 'rows' : 'bytes'));
    }
  }
}
