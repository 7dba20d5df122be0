import type { Trail } from '@streamfiddle/core/rooms';
import type { RunState } from '@streamfiddle/core/runs';
import type { Cell, ChangeKind, Column } from '@streamfiddle/core/tables';
import type { Fate, Lineage } from '@streamfiddle/core/trace';
import { lineageOf } from '@streamfiddle/insight/lineage';
import { recordingOf } from '@streamfiddle/insight/probes';

/** A row of the result, one that an operator emitted, or one that it holds. */
export interface RowFinding {
  kind: 'row';
  /** Null for the result. */
  operator: number | null;
  held: boolean;
  columns: Column[];
  values: Cell[];
  /** Null where it was picked in a table. */
  change: ChangeKind | null;
  /** Null where the recording cannot tell. */
  lineage: Lineage | null;
}

export interface EventFinding {
  kind: 'event';
  job: number;
  step: number;
  fate: Fate;
}

/** What the recording says of a trail, and what the views light for it. */
export type Finding = (RowFinding | EventFinding | { kind: 'left-out' }) & {
  /** By job, the steps of its events. */
  events: Map<number, Set<number>>;
  /** By operator of the traced job, or null for the result. */
  changes: Map<number | null, Set<number>>;
};

function eventsOf(job: number, lineage: Lineage | null): Finding['events'] {
  const events = new Map([[job, new Set(lineage?.steps)]]);
  for (const event of lineage?.earlier ?? []) {
    events.set(event.job, (events.get(event.job) ?? new Set<number>()).add(event.step));
  }
  return events;
}

/** Null where the run has no such row or event, or not yet: a trail may come from someone else. */
export function readTrail(run: RunState, trail: Trail): Finding | null {
  const { trace } = run;
  const reader = lineageOf(run);
  const recording = recordingOf(run);
  if (!trace || !reader || !recording) return null;
  const found = (row: Omit<RowFinding, 'kind'>, changes: number[]): Finding => ({
    ...row,
    kind: 'row',
    events: eventsOf(trace.job, row.lineage),
    changes: new Map([[row.operator, new Set(changes)]]),
  });

  switch (trail.kind) {
    case 'left-out':
      return { kind: 'left-out', events: new Map(), changes: new Map() };
    case 'event': {
      const { job, step } = trail;
      const own = job === trace.job ? trace : run.upstream.find((each) => each.job === job);
      const fate = own?.steps[step]?.event === 'row' && reader.fate(step, undefined, job);
      if (!fate) return null;
      const stages = fate.path.filter((stage) => stage.job === trace.job);
      const changes: Finding['changes'] = new Map([[null, new Set(fate.changes)]]);
      for (const stage of stages) changes.set(stage.operator, new Set(stage.changes));
      return { ...trail, fate, events: new Map([[job, new Set([step])]]), changes };
    }
    case 'row': {
      const { operator, change, asOf } = trail;
      const result = run.results[trace.result];
      const node = run.jobs[trace.job]?.operators.find(({ id }) => id === operator);
      const columns = operator === null ? result?.columns : node?.columns;
      const row = (node ? recording.changelog(node.id) : result?.changelog)?.[change];
      if (!columns || !row) return null;
      const ofResult = (): Lineage | null =>
        asOf === null ? reader.ofChange(change) : reader.ofTableRow(change, asOf);
      const lineage = operator === null ? ofResult() : reader.ofRow(operator, change);
      const kind = asOf === null ? row.kind : null;
      const { values } = row;
      return found({ operator, held: false, columns, values, change: kind, lineage }, [change]);
    }
    case 'entry': {
      const { operator, asOf } = trail;
      const state = recording.state(operator, asOf);
      const entry = state.entries.find(({ id }) => id === trail.entry);
      const section = state.sections[entry?.section ?? -1];
      if (!entry || !section) return null;
      const lineage = reader.ofEntry(operator, entry, section, asOf);
      const columns = [...section.keys, ...section.columns];
      const values = [...entry.key, ...entry.values];
      return found({ operator, held: true, columns, values, change: null, lineage }, []);
    }
  }
}
