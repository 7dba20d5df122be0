import type { Limits } from '@streamfiddle/core/limits';
import type { RunError } from '@streamfiddle/core/runs';
import type { WindowShape } from '@streamfiddle/core/trace';
import type {
  Budget,
  EngineLostError,
  FlinkFailure,
  JobDescription,
} from '@streamfiddle/flink-pool';

const SIMPLIFY =
  'Look for deep nesting, and for a CTE or view that is used twice in each of many steps: Flink unfolds every use.';

const HINTS: Record<Budget, string> = {
  PLANNING: `${SIMPLIFY} It also works out calls on constants while it plans.`,
  CHECK: `A run gets more time. ${SIMPLIFY}`,
  ROW_TIME:
    'Look for a pattern that can match in very many ways, such as (.*a)*, or a window of very many slices.',
  ROWS_FROM_ONE_ROW: 'Each UNNEST multiplies the rows of the one before. Filter between them.',
  VALUE:
    'Look for REPEAT, LPAD or REPLACE with a large result, or a text or array that keeps growing.',
  STATE:
    'State grows with each distinct key and each joined row. Bound it with a window, an interval join or a state TTL.',
  MEMORY: `${SIMPLIFY} A very large array or text can do the same.`,
};

/** Null unless the engine stopped the work for what it used. */
export function overrunOf({ budget, causes }: FlinkFailure): RunError | null {
  if (!budget) return null;
  return { code: 'RUNTIME_ERROR', message: causes.at(-1)?.message ?? '', hint: HINTS[budget] };
}

export function errorOfLoss({ loss, message }: EngineLostError, isGuilty: boolean): RunError {
  if (loss === 'runaway') return { code: 'RUNTIME_ERROR', message, hint: HINTS.PLANNING };
  return isGuilty
    ? {
        code: 'RUNTIME_ERROR',
        message: 'Flink crashed or hung twice while it worked on this, once apart from other runs.',
        detail: message,
      }
    : {
        code: 'ENGINE_LOST',
        message: 'The engine was lost during this run. Run it again.',
        detail: message,
      };
}

function windowsOfOneRow(shape: WindowShape): number {
  if (shape.kind === 'hop') return Math.ceil(shape.sizeMs / shape.slideMs);
  return shape.kind === 'cumulate' ? Math.ceil(shape.sizeMs / shape.stepMs) : 1;
}

/** The plan already tells how many windows a row falls into, so such a job is never started. */
export function tooManyWindows(
  { operators }: JobDescription,
  { rowsFromOneRow }: Limits,
): RunError | null {
  for (const shape of operators.map(({ window }) => window?.shape)) {
    if (!shape || windowsOfOneRow(shape) <= rowsFromOneRow) continue;
    const [count, most] = [windowsOfOneRow(shape), rowsFromOneRow].map((n) =>
      n.toLocaleString('en'),
    );
    return {
      code: 'RUNTIME_ERROR',
      message: `This ${shape.kind.toUpperCase()} can put one row into ${count} windows; the limit is ${most}.`,
      hint: `That is the window's size divided by its ${shape.kind === 'hop' ? 'slide' : 'step'}. Check the units of both intervals.`,
    };
  }
  return null;
}
