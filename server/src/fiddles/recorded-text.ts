import type { Act, Step } from '@streamfiddle/core/trace';

type Rewrite = (text: string) => string;

/** Fields of the recording whose text is one of our own words. */
const OWN_WORDS = new Set(['clock', 'role', 'logicalType', 'was']);

function within<Value>(value: Value, rewrite: Rewrite): Value;
function within(value: unknown, rewrite: Rewrite): unknown {
  if (typeof value === 'string') return rewrite(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((each: unknown) => within(each, rewrite));
  return Object.fromEntries(
    Object.entries(value).map(([key, each]: [string, unknown]) => [
      key,
      OWN_WORDS.has(key) ? each : within(each, rewrite),
    ]),
  );
}

/** An act's name, and the kind of a change, are the only bare text in it. */
function withinAct(act: Act, rewrite: Rewrite): Act {
  return act.map((part) => (typeof part === 'string' ? part : within(part, rewrite))) as Act;
}

/** What a step recorded of its operators, with all text that can come from the user rewritten. */
export function rewrittenRecording(
  { probes, state }: Step,
  rewrite: Rewrite,
): Pick<Step, 'probes' | 'state'> {
  return {
    ...(probes && {
      probes: probes.map(({ operator, acts }) => ({
        operator,
        acts: acts.map((act) => withinAct(act, rewrite)),
      })),
    }),
    ...(state && { state: within(state, rewrite) }),
  };
}
