import type { TimeSource, TraceInput } from '@streamfiddle/core/trace';

const NAME = '(`[^`]+`|\\w+)';
const FORMS: [form: RegExp, perSecond: number | null][] = [
  [new RegExp(`^TO_TIMESTAMP_LTZ\\(${NAME}(,3)?\\)$`, 'i'), 1000],
  [new RegExp(`^TO_TIMESTAMP_LTZ\\(${NAME}(,0|\\*1000,3)\\)$`, 'i'), 1],
  [new RegExp(`^TO_TIMESTAMP\\(FROM_UNIXTIME\\(${NAME}\\)\\)$`, 'i'), 1],
  [new RegExp(`^TO_TIMESTAMP\\(FROM_UNIXTIME\\(${NAME}/1000\\)\\)$`, 'i'), 1000],
  [new RegExp(`^TO_TIMESTAMP\\(${NAME}\\)$`, 'i'), null],
  [new RegExp(`^CAST\\(${NAME} AS TIMESTAMP\\w*\\(\\d\\)\\)$`, 'i'), null],
  [new RegExp(`^${NAME}$`), null],
];

function undo(column: string, expression: string | null): [string, number | null] | null {
  if (expression === null) return [column, null];
  // Flink quotes function names too when it prints a computed column.
  const compact = expression.replace(/`(\w+)`\(/g, '$1(').replace(/\s*([(),*/])\s*/g, '$1');
  for (const [form, perSecond] of FORMS) {
    const name = form.exec(compact)?.[1];
    if (name !== undefined) return [name.replaceAll('`', ''), perSecond];
  }
  return null;
}

export function readTimeSource({
  columns,
  timeColumn,
  timeExpression,
}: TraceInput): TimeSource | null {
  const [column, unit = null] = (timeColumn !== null && undo(timeColumn, timeExpression)) || [];
  const stored = columns.find(({ name }) => name === column);
  if (!stored) return null;
  const perSecond = /CHAR|STRING/.test(stored.type) ? null : unit;
  const wallClock = /FROM_UNIXTIME/i.test(timeExpression ?? '');
  const resolutionMs = wallClock || perSecond === 1 ? 1000 : 1;
  return { column: stored.name, fields: [], perSecond, pattern: null, wallClock, resolutionMs };
}
