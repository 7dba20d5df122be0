import type { Change } from '@streamfiddle/core/tables';
import type { Step } from '@streamfiddle/core/trace';

/** One row of the traced changelog. */
export interface Output {
  /** Its place in the changelog. */
  index: number;
  change: Change;
  /** The step that released it; null for a row that came after the last step. */
  step: number | null;
  /** The other half of an update: the +U of a -U, or the +I that replaces an outer join's -D. */
  partner: number | null;
  /** For a retraction, the earlier row that it takes back. */
  retracts: number | null;
}

/** An outer join retracts a row padded with NULLs, and then emits it with them filled in. */
function fillsNulls(padded: Change, full: Change): boolean {
  const keeps = padded.values.every((cell, at) => cell === null || cell === full.values[at]);
  return keeps && padded.values.includes(null);
}

function isPair(retraction: Change, addition: Change): boolean {
  if (retraction.kind === '-U' && addition.kind === '+U') return true;
  return (
    addition.kind === '+I' && (fillsNulls(retraction, addition) || fillsNulls(addition, retraction))
  );
}

function sharedCells(a: Change, b: Change): number {
  return a.values.filter((cell, at) => cell === b.values[at]).length;
}

/** Bounds the search for a partner in a step that retracts very many rows. */
const PAIRING_REACH = 200;

/** A join retracts all its matches before it emits the new ones, so halves need not be adjacent. */
function pairUp(outputs: Output[]): void {
  const unpaired: Output[] = [];
  for (const output of outputs) {
    const { change } = output;
    if (change.kind.startsWith('-')) {
      unpaired.push(output);
      continue;
    }
    const [retraction] = unpaired
      .slice(0, PAIRING_REACH)
      .filter((candidate) => isPair(candidate.change, change))
      .sort((a, b) => sharedCells(b.change, change) - sharedCells(a.change, change));
    if (!retraction) continue;
    unpaired.splice(unpaired.indexOf(retraction), 1);
    retraction.partner = output.index;
    output.partner = retraction.index;
  }
}

function linkRetractions(outputs: Output[]): void {
  const standing = new Map<string, number[]>();
  for (const output of outputs) {
    const identity = JSON.stringify(output.change.values);
    const equalRows = standing.get(identity) ?? [];
    standing.set(identity, equalRows);
    if (output.change.kind.startsWith('+')) equalRows.push(output.index);
    else output.retracts = equalRows.pop() ?? null;
  }
}

/** Ties each row of a changelog to the step that released it and to the rows it belongs with. */
export function readOutputs(changelog: readonly Change[], steps: readonly Step[]): Output[] {
  const outputs = changelog.map((change, index): Output => ({
    index,
    change,
    step: null,
    partner: null,
    retracts: null,
  }));
  steps.forEach(({ rowsAfter }, step) => {
    const released = outputs.slice(steps[step - 1]?.rowsAfter ?? 0, rowsAfter);
    for (const output of released) output.step = step;
    pairUp(released);
  });
  linkRetractions(outputs);
  return outputs;
}
