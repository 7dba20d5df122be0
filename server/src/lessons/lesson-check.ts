import type { RunError } from '@streamfiddle/core/runs';
import { compareAnswers } from '@streamfiddle/teaching/exercises';
import {
  predictionRequest,
  printChange,
  readLesson,
  readPrediction,
  type ExercisePage,
  type FiddlePage,
  type LessonCheck,
  type LessonFile,
  type Page,
  type PredictionPage,
  type RunLines,
} from '@streamfiddle/teaching/lessons';
import { BrokenSolution, type Grader } from '../exercises/grader';
import type { Caller, PrivateRuns } from '../exercises/private-runs';
import { Refusal } from '../http/refusal';

/** An endless fiddle is sound if it gets this far. */
const FIDDLE_LIMITS = { rows: 200, seconds: 10 };

export interface CheckParts {
  runs: PrivateRuns;
  grader: Grader;
  caller: Caller;
}

type Finding = [line: number, message: string];

function lineOf(error: RunError | null | undefined, lines: RunLines): number {
  const table = error?.cell && lines.data[error.cell.table];
  if (error?.cell && table !== undefined) return table + error.cell.row;
  return lines[error?.panel ?? 'query'] + (error?.line ?? 1) - 1;
}

async function checkFiddle(page: FiddlePage, { runs, caller }: CheckParts): Promise<Finding[]> {
  const request = { ...page.fiddle, keepOpen: false, limits: FIDDLE_LIMITS };
  const { error } = await runs.run(request, caller);
  if (error && !page.fails)
    return [[lineOf(error, page.lines), `The fiddle fails: ${error.message}`]];
  if (!error && page.fails)
    return [[page.lines.query, 'The fiddle is meant to fail, and it runs.']];
  return [];
}

async function checkPrediction(
  page: PredictionPage,
  { runs, caller }: CheckParts,
): Promise<Finding[]> {
  const run = await runs.run(predictionRequest(page), caller);
  if (run.error) return [[lineOf(run.error, page.lines), `The query fails: ${run.error.message}`]];
  const outcome = readPrediction(page, run)?.outcome;
  if (!outcome)
    return [[page.line, 'The query reads too few rows of table data for this question.']];
  if (outcome.choice !== null) return [];
  const sent = outcome.changes.map(printChange).join(' ') || 'nothing';
  return [[page.choicesLine, `No choice is right. Flink sends ${sent}.`]];
}

async function checkSolution(
  page: ExercisePage,
  { grader, caller }: CheckParts,
): Promise<Finding | null> {
  const { exercise, solutionLines: lines } = page;
  try {
    const { visible, hidden } = await grader.solve(exercise, caller);
    if (
      hidden.every(({ expected }) => compareAnswers(expected, visible.expected, exercise).passed)
    ) {
      return [
        page.line,
        'Typing out the expected rows would pass. Add hidden data that gives other rows.',
      ];
    }
  } catch (error) {
    if (!(error instanceof BrokenSolution)) throw error;
    const data = { ...lines.data, ...page.hiddenLines[error.hiddenSet ?? -1] };
    return [lineOf(error.error, { ...lines, data }), error.reason];
  }
  const attempt = { query: exercise.solution, schema: exercise.solutionSchema };
  const { passed } = await grader.grade(exercise, attempt, caller);
  return passed ? null : [lines.query, 'The solution does not give the same result in every run.'];
}

async function checkExercise(page: ExercisePage, parts: CheckParts): Promise<Finding[]> {
  const { grader, caller } = parts;
  const broken = await checkSolution(page, parts);
  if (broken) return [broken];

  const findings: Finding[] = [];
  const { starter } = page.exercise;
  if (starter && (await grader.grade(page.exercise, { query: starter }, caller)).passed) {
    findings.push([page.lines.query, 'The query that learners start from already passes.']);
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

async function checkPage(page: Page, parts: CheckParts): Promise<Finding[]> {
  try {
    if (page.kind === 'fiddle') return await checkFiddle(page, parts);
    if (page.kind === 'prediction') return await checkPrediction(page, parts);
    return page.kind === 'exercise' ? await checkExercise(page, parts) : [];
  } catch (error) {
    if (error instanceof Refusal && error.status === 413) return [[page.line, error.message]];
    throw error;
  }
}

/** Reads a lesson file and runs everything in it, a page at a time so as not to crowd out a class. */
export async function checkLesson(source: LessonFile, parts: CheckParts): Promise<LessonCheck> {
  const { lesson, problems } = readLesson(source);
  if (!lesson) return { problems, pages: 0, exercises: 0 };
  const findings: Finding[] = [];
  for (const page of lesson.pages) findings.push(...(await checkPage(page, parts)));
  return {
    problems: findings.map(([line, message]) => ({ file: source.file, line, message })),
    pages: lesson.pages.length,
    exercises: lesson.pages.filter(({ kind }) => kind === 'exercise').length,
  };
}
