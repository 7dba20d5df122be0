import type { Cell } from '@streamfiddle/core/tables';
import { EventNumbers, type Step } from '@streamfiddle/core/trace';
import { intervalInWords } from '@streamfiddle/insight/plan';

/** Ties the rows of a traced result to the steps that caused them. */
export interface Causes {
  steps: Step[];
  /** The index of the step that wrote a change; null past the last step. */
  stepOf: (change: number) => number | null;
  pointed: number | null;
  point: (step: number | null) => void;
  choose: (step: number) => void;
  /** Shows what a row is made of. Absent where the run did not record that. */
  pick?: ((change: number) => void) | undefined;
  /** The changes that are picked, or are made of the event that is. */
  picked: ReadonlySet<number>;
}

export function stepOfChange(steps: readonly Step[], change: number): number | null {
  let [low, high] = [0, steps.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((steps[middle]?.rowsAfter ?? 0) > change) high = middle;
    else low = middle + 1;
  }
  return low < steps.length ? low : null;
}

const LONGEST_CELL = 200;

/** Leaves out a timestamp's date, and a fraction of zero. */
function shortTime(text: string): string {
  return text.replace(/^\d{4}-\d\d-\d\d (\d\d:\d\d:\d\d)(?:\.0+$)?/, '$1');
}

/** A row in one short line. */
export function describeValues(values: readonly Cell[]): string {
  return values.map((cell) => shortTime(cell?.slice(0, LONGEST_CELL) ?? 'NULL')).join(', ');
}

export interface Cause {
  /** Such as "clicks #5". */
  event: string;
  /** The event's values. */
  values: string;
  /** Where the watermark went, if the step moved it. */
  watermark: string | null;
}

const rowNumbers = new WeakMap<Step, number | null>();

function rowNumberOf(steps: readonly Step[], step: Step): number {
  if (step.dataRow !== undefined) return step.dataRow + 1;
  if (!rowNumbers.has(step)) {
    const numbers = new EventNumbers();
    for (const each of steps) rowNumbers.set(each, numbers.next(each));
  }
  return rowNumbers.get(step) ?? 0;
}

function nameOf(step: Step, steps: readonly Step[]): string {
  const { event, table } = step;
  if (event === 'clock') return `${intervalInWords(step.advanceMs ?? 0)} passing`;
  if (table === null) return 'end of input';
  if (event === 'end') return `end of ${table}`;
  if (event === 'idle') return `${table} went idle`;
  if (event === 'watermark') return table;
  return `${table} #${rowNumberOf(steps, step)}`;
}

export function describeCause(steps: readonly Step[], index: number): Cause {
  const step = steps[index];
  if (!step) return { event: '', values: '', watermark: null };
  const table = step.event === 'end' ? null : step.table;
  const [before, after] = [steps[index - 1], step].map((each) => table && each?.watermarks[table]);
  return {
    event: nameOf(step, steps),
    values: describeValues(step.values ?? []),
    watermark: after && after !== before ? shortTime(after) : null,
  };
}
