import type { Fiddle, Span } from '@streamfiddle/core/fiddles';
import type { RunRequestInput } from '@streamfiddle/core/runs';
import { leavesOut } from '@streamfiddle/sql';

export interface StartOptions {
  /** The result to step through. By default the last, if the data is small. */
  trace?: boolean | number;
  /** Runs only this part of the script. */
  selection?: Span | undefined;
  /** Gives this CTE or view as the result. */
  part?: string | undefined;
}

/** Each step adds to the run's time and its log, so tracing more rows is left to be asked for. */
const TRACED_BY_DEFAULT_ROWS = 1000;

function hasLittleData({ data, messages = {} }: Fiddle): boolean {
  const lines = [...Object.values(data), ...Object.values(messages)].reduce(
    (sum, text) => sum + text.trimEnd().split('\n', TRACED_BY_DEFAULT_ROWS + 2).length,
    0,
  );
  const headers = Object.keys(data).length;
  return lines - headers <= TRACED_BY_DEFAULT_ROWS;
}

export function runRequest(fiddle: Fiddle, options: StartOptions): RunRequestInput {
  const { trace, selection, part } = options;
  return {
    ...fiddle,
    // A selection of all there is gives the whole script's result, and is not marked as a part.
    ...(selection && leavesOut(fiddle, selection) && { selection }),
    ...(part !== undefined && { part }),
    trace: trace ?? (fiddle.mode === 'streaming' && hasLittleData(fiddle)),
  };
}
