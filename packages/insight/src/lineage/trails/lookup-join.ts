import type { Cell } from '@streamfiddle/core/tables';
import { parseEventTime } from '@streamfiddle/core/trace';
import {
  addOutsidePart,
  holdsAt,
  newRow,
  type InputEvent,
  type Intake,
  type Row,
  type Stop,
} from '../rows';
import { Trail, type TrailSetting, type Turn } from '../trail';

/** A row that came to the looked-up table in a step. */
export interface LookedUp {
  event: InputEvent;
  cells: Map<string, Cell>;
}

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
  readonly #lookedUp: readonly LookedUp[];
  /** An asynchronous lookup answers later. */
  #asking: Intake[] = [];

  constructor(setting: TrailSetting, lookedUp: readonly LookedUp[]) {
    super(setting);
    this.#lookedUp = lookedUp;
  }

  protected react({ intake, rows }: Turn): void {
    if (intake) this.#asking.push(intake);
    for (const row of rows) {
      const asker = this.#asking.findLast((it) => holdsAt(row.values, 0, it.row.values));
      if (!asker) continue;
      this.derive(row, [asker]);
      const answer = this.#answerIn(row.values.slice(asker.row.values.length));
      if (answer) addOutsidePart(row, this.#rowOf(answer));
    }
    if (rows.length > 0) this.#asking = this.#asking.filter(({ step }) => step === this.step);
  }

  protected explain({ step }: Intake): Stop {
    const table = this.operator.lookup?.table ?? 'The other table';
    const message = `${table} had no row for it when it came. A lookup join does not ask again.`;
    return this.because('no-match', step, message);
  }

  #answerIn(right: Cell[]): LookedUp | undefined {
    const columns = this.operator.lookup?.columns ?? [];
    if (right.every((cell) => cell === null)) return undefined;
    return this.#lookedUp.findLast(({ cells }) =>
      columns.every((name, at) => {
        const typed = name === null ? undefined : cells.get(name);
        return typed === undefined || isSameValue(typed, right[at] ?? null);
      }),
    );
  }

  #rowOf({ event, cells }: LookedUp): Row {
    const own = event.rows.find(({ place }) => place === this.place);
    if (own) return own;
    const row = newRow({
      place: this.place,
      index: -1,
      step: event.step,
      kind: '+I',
      values: [...cells.values()],
      time: null,
    });
    row.event = event;
    event.rows.push(row);
    return row;
  }
}
