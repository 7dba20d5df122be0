import type { Cell, ChangeKind } from '@streamfiddle/core/tables';
import { parseEventTime } from '@streamfiddle/core/trace';
import {
  holdsAt,
  isAddition,
  newIntake,
  newRow,
  type InputEvent,
  type Intake,
  type Stop,
} from '../rows';
import { Trail, type Turn } from '../trail';

/** A step has the text that was typed, and the join's row has Flink's. */
function isSameValue(typed: Cell, shown: Cell): boolean {
  if (typed === null || shown === null || typed === shown) return typed === shown;
  if (/^(TRUE|FALSE)$/.test(shown)) return typed.toUpperCase() === shown;
  const time = parseEventTime(shown);
  return time === null ? Number(typed) === Number(shown) : time === parseEventTime(typed);
}

/**
 * Its row is made of the row that asked, and of the one that answered if that came in a step. The
 * rows that the table had at the start are no events.
 */
export class LookupJoinTrail extends Trail {
  readonly #answers: [Intake, Map<string, Cell>][] = [];
  /** An asynchronous lookup answers later. */
  #asking: Intake[] = [];

  /** A row has come to the looked-up table, with these cells by column. */
  offer(event: InputEvent, kind: ChangeKind, cells: Map<string, Cell>): void {
    const { place } = this;
    const { step } = event;
    const row = newRow({ place, index: -1, step, kind, values: [...cells.values()], time: null });
    row.event = event;
    event.rows.push(row);
    const intake = newIntake({ place, row, step, side: 1 });
    if (isAddition(row)) this.#answers.push([intake, cells]);
  }

  override stopOf(intake: Intake, at: number): Stop | null {
    return this.hasProduct(intake, at) ? null : this.explain(intake);
  }

  protected react({ intake, rows }: Turn): void {
    if (intake) this.#asking.push(intake);
    for (const row of rows) {
      const asker = this.#asking.findLast((it) => holdsAt(row.values, 0, it.row.values));
      if (!asker) continue;
      const answer = this.#answerIn(row.values.slice(asker.row.values.length));
      this.derive(row, [asker]);
      answer?.products.push(row);
      if (answer) row.parts.push(answer);
    }
    if (rows.length > 0) this.#asking = this.#asking.filter(({ step }) => step === this.step);
  }

  protected explain({ step, side }: Intake): Stop {
    const table = this.operator.lookup?.table ?? 'The other table';
    const why =
      side === 0
        ? `${table} had no row for it when it came.`
        : 'No row that came after it has been joined to it.';
    return this.because('no-match', step, `${why} A lookup join does not ask again.`);
  }

  #answerIn(right: Cell[]): Intake | undefined {
    const columns = this.operator.lookup?.columns ?? [];
    if (right.every((cell) => cell === null)) return undefined;
    return this.#answers.findLast(([, cells]) =>
      columns.every((name, at) => {
        const typed = name === null ? undefined : cells.get(name);
        return typed === undefined || isSameValue(typed, right[at] ?? null);
      }),
    )?.[0];
  }
}
