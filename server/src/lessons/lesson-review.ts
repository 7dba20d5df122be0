import type { RunError, RunState } from '@streamfiddle/core/runs';
import { compareAnswers } from '@streamfiddle/teaching/exercises';
import {
  predictionRequest,
  printChange,
  readPrediction,
  type ExercisePage,
  type FiddlePage,
  type LessonReview,
  type LessonReading,
  type Page,
  type PredictionPage,
  type RunLines,
} from '@streamfiddle/teaching/lessons';
import {
  reviewExercise,
  strayTables,
  strayText,
  type Flaw,
  type ReviewParts,
} from '../exercises/exercise-review';
import { Refusal } from '../http/refusal';

/** An endless fiddle is sound if it gets this far. */
const FIDDLE_LIMITS = { rows: 200, seconds: 10 };

/** One about a block of table data names the table. */
type Finding = [line: number, message: string, table?: string];

function lineOf(error: RunError | null | undefined, lines: RunLines): number {
  const table = error?.cell && lines.data[error.cell.table];
  if (error?.cell && table !== undefined) return table + error.cell.row;
  return lines[error?.panel ?? 'query'] + (error?.line ?? 1) - 1;
}

function strayData({ fiddle, lines }: FiddlePage | PredictionPage, run: RunState): Finding[] {
  return strayTables(fiddle.data, run).map((table) => [
    (lines.data[table] ?? 1) - 1,
    strayText(table, run),
    table,
  ]);
}

async function reviewFiddle(page: FiddlePage, { runs, caller }: ReviewParts): Promise<Finding[]> {
  const request = { ...page.fiddle, keepOpen: false, limits: FIDDLE_LIMITS };
  const run = await runs.run(request, caller);
  const { error } = run;
  if (error && !page.fails)
    return [[lineOf(error, page.lines), `The fiddle fails: ${error.message}`]];
  if (!error && page.fails)
    return [[page.lines.query, 'The fiddle is meant to fail, and it runs.']];
  return strayData(page, run);
}

async function reviewPrediction(
  page: PredictionPage,
  { runs, caller }: ReviewParts,
): Promise<Finding[]> {
  const run = await runs.run(predictionRequest(page), caller);
  if (run.error) return [[lineOf(run.error, page.lines), `The query fails: ${run.error.message}`]];
  const stray = strayData(page, run);
  const outcome = readPrediction(page, run)?.outcome;
  if (!outcome)
    return [...stray, [page.line, 'The query reads too few rows of table data for this question.']];
  if (outcome.choice !== null) return stray;
  const sent = outcome.changes.map(printChange).join(' ') || 'nothing';
  return [...stray, [page.choicesLine, `No choice is right. Flink sends ${sent}.`]];
}

function placeFlaw(flaw: Flaw, page: ExercisePage): Finding {
  if (flaw.in === 'starter') return [page.lines.query, flaw.message];
  const data = { ...page.lines.data, ...page.hiddenLines[flaw.hiddenSet ?? -1] };
  if (flaw.in === 'data') return [(data[flaw.table] ?? 1) - 1, flaw.message, flaw.table];
  return [lineOf(flaw.error, { ...page.solutionLines, data }), flaw.message];
}

async function reviewExercisePage(page: ExercisePage, parts: ReviewParts): Promise<Finding[]> {
  const { grader, caller } = parts;
  const flaws = await reviewExercise(page.exercise, parts);
  const findings = flaws.map((flaw) => placeFlaw(flaw, page));
  if (flaws.some((flaw) => flaw.in === 'solution')) return findings;

  const { visible, hidden } = await grader.solve(page.exercise, caller);
  if (
    hidden.every(({ expected }) => compareAnswers(expected, visible.expected, page.exercise).passed)
  ) {
    const message =
      'Typing out the expected rows would pass. Add hidden data that gives other rows.';
    return [...findings, [page.line, message]];
  }
  for (const { attempt, line, lines } of page.wrongAnswers) {
    const { passed, error } = await grader.grade(page.exercise, attempt, caller);
    if (passed)
      findings.push([line, 'This wrong answer passes. Add data that tells it from the solution.']);
    if (error)
      findings.push([lineOf(error, lines), `This wrong answer does not run: ${error.message}`]);
  }
  return findings;
}

async function reviewPage(page: Page, parts: ReviewParts): Promise<Finding[]> {
  try {
    if (page.kind === 'fiddle') return await reviewFiddle(page, parts);
    if (page.kind === 'prediction') return await reviewPrediction(page, parts);
    return page.kind === 'exercise' ? await reviewExercisePage(page, parts) : [];
  } catch (error) {
    if (error instanceof Refusal && error.status === 413) return [[page.line, error.message]];
    throw error;
  }
}

function dataLines(page: Page): number[] {
  if (page.kind === 'text') return [];
  const hidden = page.kind === 'exercise' ? page.hiddenLines : [];
  return [page.lines.data, ...hidden].flatMap((lines) => Object.values(lines));
}

/** Data stays in force over several pages. It is reported once, and only if none of them uses it. */
function withoutUsedData(findings: Finding[], pages: Page[]): Finding[] {
  const tally = <Key>(keys: Key[]): Map<Key, number> =>
    keys.reduce(
      (counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1),
      new Map<Key, number>(),
    );
  const keyOf = ([line, , table]: Finding): string => JSON.stringify([line, table]);
  const inForce = tally(
    pages.filter((page) => page.kind !== 'fiddle' || !page.fails).flatMap(dataLines),
  );
  const unused = tally(findings.map(keyOf));
  return findings.filter((finding) => {
    const [line, , table] = finding;
    if (table === undefined) return true;
    const times = unused.get(keyOf(finding)) ?? 0;
    return unused.delete(keyOf(finding)) && times >= (inForce.get(line + 1) ?? 0);
  });
}

/** Runs everything in a lesson file, a page at a time so as not to crowd out a class. */
export async function reviewLesson(
  file: string,
  { lesson, problems }: LessonReading,
  parts: ReviewParts,
): Promise<LessonReview> {
  if (!lesson) return { problems, pages: 0, exercises: 0 };
  const findings: Finding[] = [];
  for (const page of lesson.pages) findings.push(...(await reviewPage(page, parts)));
  return {
    problems: withoutUsedData(findings, lesson.pages).map(([line, message]) => ({
      file,
      line,
      message,
    })),
    pages: lesson.pages.length,
    exercises: lesson.pages.filter(({ kind }) => kind === 'exercise').length,
  };
}
