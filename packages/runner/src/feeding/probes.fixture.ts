import { recordingOf } from '@streamfiddle/insight/probes';
import { expect } from 'vitest';
import { stateOf } from '../runs.fixture';

function cellsOf(rows, columns, names) {
  const positions = names.map((name) => columns.findIndex((column) => column.name === name));
  return rows.map(({ values }) => JSON.stringify(positions.map((at) => values[at]))).sort();
}

/** Nothing is missed: on each edge, and by Flink's own counters. */
function expectWhole({ trace }, recording) {
  const acts = trace.steps.flatMap(({ probes }) => probes);
  for (const { id, inputs, kind } of recording.operators) {
    const takes = acts.flatMap((probe) =>
      probe.operator === id ? probe.acts.filter(([act]) => act === 'take') : [],
    );
    expect(inputs.map((_, input) => takes.filter((take) => take[1] === input).length)).toEqual(
      inputs.map((input) => recording.changelog(input).length),
    );
    const { rowsIn, rowsOut } = trace.steps.at(-1).operators[id];
    expect(recording.changelog(id)).toHaveLength(kind === 'sink' ? rowsIn : rowsOut);
  }
}

/**
 * Probes leave the changelog as it was, and the operator that ends a CTE has the rows of that CTE run
 * alone. Gives how well each CTE fitted its operator.
 */
export async function expectProbesToHold({ fiddle }) {
  const [plain, traced] = await Promise.all([stateOf(fiddle), stateOf({ ...fiddle, trace: true })]);
  const { changelog } = plain.results[0];
  expect(traced.results[0].changelog).toEqual(changelog);

  const recording = recordingOf(traced);
  expect(recording.changelog(traced.trace.ends[0])).toMatchObject(changelog);
  expectWhole(traced, recording);

  const { parts, operators } = traced.jobs[0];
  for (const { name, operator, fit } of parts.filter((part) => part.fit !== 'merged')) {
    const [alone] = (await stateOf({ ...fiddle, part: name })).results;
    const { columns } = operators[operator];
    const names = alone.columns.map((column) => column.name);
    const shared = names.filter((it) => columns.some((column) => column.name === it));
    if (fit === 'exact') expect(columns.map((column) => column.name)).toEqual(names);
    expect(cellsOf(recording.table(operator), columns, shared), name).toEqual(
      cellsOf(alone.table.rows(), alone.columns, shared),
    );
  }
  return parts.map(({ fit }) => fit);
}
