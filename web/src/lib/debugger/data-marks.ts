import { lineageOf } from '@streamfiddle/insight/lineage';
import { findName } from '@streamfiddle/table-data/cells';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { eventsOfTable, type DataEvents } from './data-events';
import { inspectionOf } from './inspection.svelte';

const NONE: ReadonlySet<number> = new Set();

/** Null unless the run in view recorded this table's rows or messages, as they are now. */
export function dataEventsOf(workspace: Workspace, name: string): DataEvents | null {
  const inspection = inspectionOf(workspace);
  const { run, trace, recorded } = inspection;
  const { fiddle, ranFiddle } = workspace;
  if (!run || !trace || !recorded || !ranFiddle) return null;
  if (fiddle.data[name] !== ranFiddle.data[name]) return null;
  if (fiddle.messages?.[name] !== ranFiddle.messages?.[name]) return null;

  const traces = [trace, ...run.upstream];
  const tables = traces.flatMap(({ inputs }) => inputs.map(({ table }) => table));
  const table = tables[findName(tables, name)];
  if (table === undefined) return null;
  const events = eventsOfTable(traces, table);
  return {
    has: (row) => events.has(row),
    endOf(row) {
      const event = events.get(row);
      if (!event) return null;
      if (event.job === trace.job) return inspection.stops.get(event.step) ?? null;
      return lineageOf(run)?.fate(event.step, undefined, event.job)?.end ?? null;
    },
    follow(row) {
      const event = events.get(row);
      if (event) inspection.followEvent(event.step, event.job);
    },
    get lit() {
      return inspection.litRows.get(table) ?? NONE;
    },
  };
}
