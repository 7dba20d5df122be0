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

function watermarkOf(step: Step | undefined, table: string): string | null {
  return step?.watermarks[table] ?? null;
}

/** Names a step, such as "clicks #5", with the watermark if the step moved it. */
export function describeCause(steps: Step[], index: number): { event: string; detail: string } {
  const step = steps[index];
  if (!step?.table) return { event: 'end of input', detail: '' };
  const { table, event } = step;
  const watermark = watermarkOf(step, table);
  const moved = watermark !== null && watermark !== watermarkOf(steps[index - 1], table);
  const detail = moved ? `watermark ${watermark.replace(/^\S+ (?=\d)|\.000$/g, '')}` : '';
  if (event !== 'row') return { event: event === 'idle' ? `${table} went idle` : table, detail };
  const rows = steps.slice(0, index + 1).filter((s) => s.table === table && s.event === 'row');
  return { event: `${table} #${rows.length}`, detail };
}
