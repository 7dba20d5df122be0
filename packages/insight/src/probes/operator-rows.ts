import { ChangelogTable, type TableRow } from '@streamfiddle/core/runs';
import type { Change } from '@streamfiddle/core/tables';
import type { Act, Operator } from '@streamfiddle/core/trace';
import { countUpTo } from './count-up-to';

export interface RecordedChange extends Change {
  /** Its event time, where it has one. */
  readonly time: number | undefined;
  readonly step: number;
}

/** No row has this column, so all are equal in it. */
const ONE_ROW = [-1];

/** The columns by which one of its rows replaces another; none where each is taken back first. */
function keyOf({ kind, keys, upsertKey, columns }: Operator): number[] {
  const names = kind === 'sink' && keys.length > 0 ? keys : upsertKey;
  if (!names) return [];
  const positions = names.map((name) => columns.findIndex((column) => column.name === name));
  return positions.length > 0 ? positions : ONE_ROW;
}

/** The changes that one operator has emitted or, if it is a sink, taken. */
export class OperatorRows {
  readonly changes: RecordedChange[] = [];
  readonly #key: number[];
  /** Only a sink has these. */
  readonly #inputs: { rows: OperatorRows | undefined; taken: number }[];
  #table: ChangelogTable;
  #folded = 0;

  constructor(operator: Operator, inputs: (OperatorRows | undefined)[]) {
    this.#key = keyOf(operator);
    this.#inputs = operator.kind === 'sink' ? inputs.map((rows) => ({ rows, taken: 0 })) : [];
    this.#table = new ChangelogTable(this.#key);
  }

  /** Its inputs must have had their acts of this step. */
  add(acts: readonly Act[], step: number): void {
    for (const act of acts) {
      if (act[0] === 'emit')
        this.changes.push({ kind: act[1], values: act[2], time: act[3], step });
      const input = act[0] === 'take' ? this.#inputs[act[1]] : undefined;
      const change = input?.rows?.changes[input.taken++];
      if (change) this.changes.push({ ...change, step });
    }
  }

  changelog(step: number): RecordedChange[] {
    return this.changes.slice(0, countUpTo(this.changes, step));
  }

  /** Going forwards costs only the changes in between. */
  table(step: number): TableRow[] {
    const length = countUpTo(this.changes, step);
    if (length < this.#folded) [this.#table, this.#folded] = [new ChangelogTable(this.#key), 0];
    for (const change of this.changes.slice(this.#folded, length)) this.#table.apply(change);
    this.#folded = length;
    return this.#table.rows();
  }
}
