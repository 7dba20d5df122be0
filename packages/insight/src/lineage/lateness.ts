import type { JobTrails } from './job-trails';
import type { Intake, Row } from './rows';
import type { Trail } from './trail';
import { originsOf } from './walks';

const NOW = Number.MAX_SAFE_INTEGER;

function isLate(trail: Trail, intake: Intake): boolean {
  const mayBe =
    intake.stop?.reason === 'late' || (intake.time ?? Infinity) <= (intake.watermark ?? -Infinity);
  return mayBe && trail.stopOf(intake, NOW)?.reason === 'late';
}

/** The row before it was copied into each of its windows, if it was. */
function uncopied(job: JobTrails, { row }: Intake): Row {
  for (let at = row; at.parts.length === 1 && at.parts[0]; at = at.parts[0].row) {
    const { kind } = job.trails.get(at.place.operator)?.operator ?? {};
    if (kind === 'window-table-function') return at.parts[0].row;
  }
  return row;
}

/** The late rows among these, each with whether it was lost whole or only to some of its windows. */
function lossesAmong(job: JobTrails, trail: Trail, intakes: readonly Intake[]): [Row, boolean][] {
  const late = new Set(intakes.filter((intake) => isLate(trail, intake)));
  if (late.size === 0) return [];
  const wholly = new Map<Row, boolean>([...late].map((intake) => [uncopied(job, intake), true]));
  for (const intake of intakes) {
    const counts = !late.has(intake) || (!intake.stop && trail.operator.window);
    const row = counts && uncopied(job, intake);
    if (row && wholly.has(row)) wholly.set(row, false);
  }
  return [...wholly];
}

/** How many rows the job lost for good in its latest step, for being late. */
export function droppedInLastStep(job: JobTrails): number {
  let dropped = 0;
  for (const trail of job.trails.values()) {
    const from = trail.intakes.findLastIndex(({ step }) => step < job.recorded - 1) + 1;
    dropped += lossesAmong(job, trail, trail.intakes.slice(from)).filter(
      ([, whole]) => whole,
    ).length;
  }
  return dropped;
}

/** By table, whether any of its rows was lost whole. A table that lost nothing is absent. */
export function lateTables(job: JobTrails): Map<string, boolean> {
  const tables = new Map<string, boolean>();
  for (const trail of job.trails.values()) {
    for (const [row, whole] of lossesAmong(job, trail, trail.intakes)) {
      // Of the events in a joined row, the one that came last made it late.
      const table = originsOf([row]).events.findLast((event) => event.job === job.job)?.table;
      if (table !== undefined) tables.set(table, whole || (tables.get(table) ?? false));
    }
  }
  return tables;
}
