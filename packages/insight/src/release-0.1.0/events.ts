import type { Mode } from '@streamfiddle/core/fiddles';
import type { RunEvent } from '@streamfiddle/core/runs';
import { readAdvice } from './explain';
import { readOperators } from './operators';
import { readTimeSource } from './time-source';

/** Only a batch job has these. */
const BATCH_OPERATOR = /^(Local)?(Hash|Sort(?!Limit)|NestedLoop|MultipleInput|Adaptive)/;

/** An old job's changelog modes are in its EXPLAIN, which the log has later, if at all. */
export function awaitsExplain(event: RunEvent): event is RunEvent & { type: 'job' } {
  return event.type === 'job' && !Object.hasOwn(event, 'mode');
}

/** The event as today's release would have logged it. One that has its facts is returned as it is. */
export function withFacts(event: RunEvent, explain: string | null): RunEvent {
  if (awaitsExplain(event)) {
    const batch =
      explain === null
        ? event.operators.some(({ name }) => BATCH_OPERATOR.test(name))
        : !explain.includes('changelogMode=');
    const mode: Mode = batch ? 'batch' : 'streaming';
    return { ...event, mode, operators: readOperators(event.operators, explain, mode) };
  }
  if (event.type === 'explain' && !Object.hasOwn(event, 'advice')) {
    return { ...event, advice: readAdvice(event.text) };
  }
  if (event.type === 'trace' && !event.inputs.every((it) => Object.hasOwn(it, 'timeSource'))) {
    const inputs = event.inputs.map((input) => ({ ...input, timeSource: readTimeSource(input) }));
    return { ...event, inputs };
  }
  return event;
}
