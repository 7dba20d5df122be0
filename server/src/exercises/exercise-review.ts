import type { RunError, RunState } from '@streamfiddle/core/runs';
import {
  declaredTables,
  solutionRequest,
  type Exercise,
  type TableData,
} from '@streamfiddle/teaching/exercises';
import { BrokenSolution, type Grader } from './grader';
import type { Caller, PrivateRuns } from './private-runs';

/** A solution that leaves little to chance can match itself once by luck. */
const REPEATS = 2;

export interface ReviewParts {
  runs: PrivateRuns;
  grader: Grader;
  caller: Caller;
}

/** What makes an exercise unfit for learners, for its author. */
export type Flaw = { message: string } & (
  | { in: 'solution'; error?: RunError | null; hiddenSet?: number | null }
  | { in: 'starter' }
  | { in: 'data'; table: string; hiddenSet: number | null }
);

/** The names in table data that the run found no table for. */
export function strayTables(data: TableData, { tables, notices, error }: RunState): string[] {
  // A run that failed may not have come as far as declaring them.
  if (error) return [];
  return Object.keys(data).filter(
    (name) =>
      !tables.some((table) => table.name === name) && notices.some(({ table }) => table === name),
  );
}

export function strayText(table: string, { tables }: RunState): string {
  const names = tables.filter(({ kind }) => kind === 'table').map(({ name }) => name);
  const known = names.length > 0 ? ` The tables are: ${names.join(', ')}.` : '';
  return `The rows for ${table} are never used: no table has that name.${known}`;
}

async function dataFlaws(exercise: Exercise, { runs, caller }: ReviewParts): Promise<Flaw[]> {
  const sets = [exercise.data, ...exercise.hiddenData];
  const named: TableData = Object.fromEntries(
    sets.toReversed().flatMap((set) => Object.entries(set)),
  );
  if (Object.keys(named).length === 0) return [];
  const run = await runs.run(solutionRequest(exercise, named), caller);
  const stray = strayTables(named, run);
  return sets.flatMap((data, index) =>
    stray
      .filter((table) => Object.hasOwn(data, table))
      .map((table): Flaw => {
        const hiddenSet = index === 0 ? null : index - 1;
        return { in: 'data', table, hiddenSet, message: strayText(table, run) };
      }),
  );
}

function unseenTable({ solution, starter, data, editableSchema }: Exercise): string | undefined {
  if (editableSchema || declaredTables(starter).length > 0) return undefined;
  return declaredTables(solution).find((table) => Object.hasOwn(data, table));
}

async function solutionFlaw(
  exercise: Exercise,
  { grader, caller }: ReviewParts,
): Promise<Flaw | null> {
  const attempt = { query: exercise.solution, schema: exercise.solutionSchema };
  try {
    await grader.solve(exercise, caller);
  } catch (error) {
    if (!(error instanceof BrokenSolution)) throw error;
    return {
      in: 'solution',
      message: error.reason,
      error: error.error,
      hiddenSet: error.hiddenSet,
    };
  }
  const unseen = unseenTable(exercise);
  if (unseen !== undefined) {
    const message = `Only the solution declares ${unseen}, so learners never see it. Move it to the schema.`;
    return { in: 'solution', message };
  }
  for (let round = 0; round < REPEATS; round++) {
    if ((await grader.grade(exercise, attempt, caller)).passed) continue;
    const cause =
      exercise.editableSchema || (attempt.schema ?? exercise.schema) === exercise.schema
        ? 'does not give the same result in every run'
        : 'needs its own schema, and learners cannot edit theirs';
    return { in: 'solution', message: `The solution ${cause}, so nobody could pass.` };
  }
  return null;
}

/** Runs an exercise as its learners would. A flaw in the solution hides those that follow from it. */
export async function reviewExercise(exercise: Exercise, parts: ReviewParts): Promise<Flaw[]> {
  const flaws = await dataFlaws(exercise, parts);
  const broken = await solutionFlaw(exercise, parts);
  if (broken) return [...flaws, broken];

  const { starter } = exercise;
  if (starter && (await parts.grader.grade(exercise, { query: starter }, parts.caller)).passed) {
    flaws.push({ in: 'starter', message: 'The query that learners start from already passes.' });
  }
  return flaws;
}
