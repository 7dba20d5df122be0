import type { RunState } from '@streamfiddle/core/runs';
import {
  endsAllInput,
  formatExactEventTime,
  type RunInput,
  type Step,
  type TraceInput,
} from '@streamfiddle/core/trace';

function inputOf(step: Step, inputs: readonly TraceInput[]): RunInput[] {
  const { event, table, kind, partition, values, eventTime, advanceMs } = step;
  if (event === 'clock') return advanceMs ? [{ advanceMs }] : [];
  const input = inputs.find((each) => each.table === table);
  if (!input) return [];
  if (event === 'watermark' && eventTime !== null) {
    return [{ table: input.table, watermark: formatExactEventTime(eventTime, input.timeZone) }];
  }
  if (event !== 'row' || !values) return [];
  return [
    {
      table: input.table,
      values: Object.fromEntries(input.columns.map(({ name }, at) => [name, values[at] ?? null])),
      ...(kind && kind !== '+I' && { kind }),
      ...(partition !== null && input.partitions.length > 0 && { partition }),
    },
  ];
}

/** What was sent into an open run, as it could be sent again. A message comes back as its rows. */
export function sentInputs(
  { trace, upstream }: Pick<RunState, 'trace' | 'upstream'>,
  keepOpen: boolean,
): RunInput[] {
  if (!trace || !keepOpen) return [];
  const sent = [...upstream, trace].flatMap(({ steps, inputs }) =>
    steps
      // Every job has a step for the same move of the clock.
      .filter(
        (step) => step.sent && !step.origin && (step.event !== 'clock' || steps === trace.steps),
      )
      .flatMap((step) => inputOf(step, inputs)),
  );
  return trace.steps.some(endsAllInput) ? [...sent, { end: true }] : sent;
}
