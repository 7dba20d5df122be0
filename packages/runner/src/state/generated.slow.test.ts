import { recordingOf } from '@streamfiddle/insight/probes';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generatedFiddle, STAGE_KINDS } from '../generated-queries.fixture';
import { heldAfter, traced } from './held.fixture';

const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

/** A join holds the rows of its inputs, which the probes saw by another way. */
function expectJoinHoldsItsInputs(recording, operators, join, step) {
  const { sections, entries } = recording.state(join.id, step);
  for (const side of [0, 1]) {
    const inputs = join.inputs.filter((_, input) => join.sides[input] === side);
    const width = operators[inputs[0]].columns.length;
    const held = entries
      .filter(({ section }) => sections[section].side === side)
      .flatMap(({ values, copies = 1 }) => Array(copies).fill(values.slice(0, width)));
    const given = inputs.flatMap((input) => recording.table(input, step));
    expect(sorted(held)).toEqual(sorted(given.map(({ values }) => values)));
  }
}

test.each(STAGE_KINDS)('after each step of a %s, the state agrees with the rows', async (kind) => {
  const property = fc.asyncProperty(generatedFiddle(kind), async ({ fiddle }) => {
    const run = await traced(fiddle);
    const { steps, job } = run.trace;
    const { operators } = run.jobs[job];
    const recording = recordingOf(run);
    for (const step of steps.keys()) {
      for (const operator of operators) {
        if (operator.kind === 'join')
          expectJoinHoldsItsInputs(recording, operators, operator, step);
        if (operator.kind !== 'aggregate' || operator.keys.length === 0) continue;
        expect(recording.state(operator.id, step).rows).toBe(
          recording.table(operator.id, step).length,
        );
      }
    }
    // The end of input fires every timer, and closes every window.
    const left = heldAfter(steps).held.filter((it) => /^(Timers|Open|Slices|Rows in the)/.test(it));
    expect(left).toEqual([]);
  });
  await fc.assert(property, { seed: 15, numRuns: 4, endOnFailure: true });
});
