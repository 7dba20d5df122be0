import type { TraceState } from '@streamfiddle/core/runs';
import type { Cell } from '@streamfiddle/core/tables';
import type { Step, TraceInput } from '@streamfiddle/core/trace';
import { findName, readCsv, writeCsv } from '@streamfiddle/table-data/cells';

interface OrderedStep extends Step {
  order: number;
}

/** The kind that a row has in table data with no `_kind` column. */
function hasImpliedKind(input: TraceInput, step: Step, earlier: Step[]): boolean {
  const places = input.primaryKey.map((key) => input.columns.findIndex(({ name }) => name === key));
  const repeats =
    places.length > 0 &&
    earlier.some((row) => places.every((at) => row.values?.[at] === step.values?.[at]));
  return step.kind === (repeats ? '+U' : '+I');
}

function tableCsv(input: TraceInput, rows: OrderedStep[], ordered: boolean): string {
  const controls: [name: string, needed: boolean, cell: (step: OrderedStep) => Cell][] = [
    [
      '_kind',
      !rows.every((row, at) => hasImpliedKind(input, row, rows.slice(0, at))),
      ({ kind }) => kind,
    ],
    ['_partition', rows.some(({ partition }) => partition !== null), ({ partition }) => partition],
    ['_order', ordered, ({ order }) => String(order)],
  ];
  const used = controls.filter(([, needed]) => needed);
  return writeCsv(
    [...input.columns.map(({ name }) => name), ...used.map(([name]) => name)],
    rows.map((row) => [...(row.values ?? []), ...used.map(([, , cell]) => cell(row))]),
  );
}

/**
 * The table data that replays a trace, sent rows included and in the order in which they came.
 * Null where that would change the run: a table has rows that the trace lacks, or that the script
 * inserts and so would come twice.
 */
export function dataWithSentRows(
  trace: TraceState,
  data: Record<string, string>,
): Record<string, string> | null {
  const rows = trace.steps
    .filter(({ event }) => event === 'row')
    .map((step, at) => ({ ...step, order: at + 1 }));
  const names = Object.keys(data);
  const kept: Record<string, string> = {};
  for (const input of trace.inputs) {
    const name = names[findName(names, input.table)] ?? input.table;
    const own = rows.filter(({ table }) => table === input.table);
    if (readCsv(data[name] ?? '').rows.length !== own.filter(({ sent }) => !sent).length)
      return null;
    if (own.length > 0) kept[name] = tableCsv(input, own, trace.inputs.length > 1);
  }
  return kept;
}
