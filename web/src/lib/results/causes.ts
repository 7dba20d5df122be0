import type { Step } from '@streamfiddle/core/trace';

/** Ties the rows of a traced result to the steps that caused them. */
export interface Causes {
  steps: Step[];
  pointed: number | null;
  point: (step: number | null) => void;
  choose: (step: number) => void;
}

/** The index of the step that wrote a change; null past the last step. */
export function stepOfChange(steps: Step[], change: number): number | null {
  const index = steps.findIndex(({ rowsAfter }) => rowsAfter > change);
  return index < 0 ? null : index;
}

/** Leaves out a timestamp's date, and a fraction of zero. */
function shortTime(text: string): string {
  return text.replace(/^\d{4}-\d\d-\d\d (\d\d:\d\d:\d\d)(?:\.0+$)?/, '$1');
}

export interface Cause {
  /** Such as "clicks #5". */
  event: string;
  /** The event's values. */
  values: string;
  /** Where the watermark went, if the step moved it. */
  watermark: string | null;
}

function nameOf({ event, table }: Step, earlier: Step[]): string {
  if (table === null) return 'end of input';
  if (event === 'end') return `end of ${table}`;
  if (event === 'idle') return `${table} went idle`;
  if (event === 'watermark') return table;
  return `${table} #${earlier.filter((step) => step.table === table && step.event === 'row').length + 1}`;
}

export function describeCause(steps: Step[], index: number): Cause {
  const step = steps[index];
  if (!step) return { event: '', values: '', watermark: null };
  const table = step.event === 'end' ? null : step.table;
  const [before, after] = [steps[index - 1], step].map((each) => table && each?.watermarks[table]);
  return {
    event: nameOf(step, steps.slice(0, index)),
    values: (step.values ?? []).map((cell) => shortTime(cell ?? 'NULL')).join(', '),
    watermark: after && after !== before ? shortTime(after) : null,
  };
}
