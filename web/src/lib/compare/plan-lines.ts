import type { RunState } from '@streamfiddle/core/runs';
import type { Operator } from '@streamfiddle/core/trace';
import { jobOf } from '$lib/results/ran-mode';

/** Flink numbers its nodes and tables as it makes them, across all statements. */
const NUMBERING = /^\[\d+\]:|(?<=Unregistered_Collect_Sink)_\d+/g;

function lineOf({ description, changelogMode }: Operator): string {
  const text = description.replace(NUMBERING, '').replace(/\s+/g, ' ').trim();
  return changelogMode.length > 0 ? `${text} → ${changelogMode.join(' ')}` : text;
}

/** The plan that gave a result, in Flink's words: each operator after its inputs, with its changes. */
export function planLines(run: RunState, result: number): string[] {
  const operators = jobOf(run, result)?.operators ?? [];
  const ordered = new Set<Operator>();
  function visit(operator: Operator | undefined): void {
    if (!operator || ordered.has(operator)) return;
    for (const input of operator.inputs) visit(operators.find(({ id }) => id === input));
    ordered.add(operator);
  }
  const ends = operators.filter(({ id }) => !operators.some(({ inputs }) => inputs.includes(id)));
  ends.forEach(visit);
  return [...ordered].map(lineOf);
}
