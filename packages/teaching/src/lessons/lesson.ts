import type { Fiddle } from '@streamfiddle/core/fiddles';
import { z } from 'zod';
import type { Attempt, Exercise } from '../exercises/exercise';

const MAX_LESSON_CHARACTERS = 1_000_000;
export const MAX_LESSON_PAGES = 60;

/** Something wrong with a lesson file. Lines count from 1. */
const lessonProblemSchema = z.object({
  file: z.string(),
  line: z.int(),
  message: z.string(),
});
export type LessonProblem = z.infer<typeof lessonProblemSchema>;

/** What came of running everything in a lesson file. */
export const lessonReviewSchema = z.object({
  problems: z.array(lessonProblemSchema),
  pages: z.int(),
  exercises: z.int(),
});
export type LessonReview = z.infer<typeof lessonReviewSchema>;

export const lessonFileSchema = z.object({
  markdown: z.string().max(MAX_LESSON_CHARACTERS),
  /** The name that problems are reported under. */
  file: z.string().max(1000).default('lesson.md'),
});
export type LessonFile = z.output<typeof lessonFileSchema>;

export const resultViewSchema = z.enum(['table', 'changelog', 'timeline', 'plan', 'chart']);
export type ResultView = z.infer<typeof resultViewSchema>;

/** The file's line of the first line of each text in a run, to place Flink's errors. */
export interface RunLines {
  schema: number;
  query: number;
  data: Record<string, number>;
}

interface PageBase {
  /** Made from the title; progress is remembered under it. */
  id: string;
  title: string;
  line: number;
  html: string;
}

export interface TextPage extends PageBase {
  kind: 'text';
}

interface RunnablePage extends PageBase {
  /** What the learner starts from. */
  fiddle: Fiddle;
  view: ResultView | null;
  lines: RunLines;
}

export interface FiddlePage extends RunnablePage {
  kind: 'fiddle';
  /** The page shows an error on purpose. */
  fails: boolean;
}

export interface WrongAnswer {
  attempt: Attempt;
  line: number;
  lines: RunLines;
}

export interface ExercisePage extends RunnablePage {
  kind: 'exercise';
  exercise: Exercise;
  hintsHtml: string[];
  explanationHtml: string;
  wrongAnswers: WrongAnswer[];
  solutionLines: RunLines;
  hiddenLines: Record<string, number>[];
}

export interface Choice {
  html: string;
  /** The changes that it predicts, spelt as Flink prints them: `+I[ann, 1]`. */
  changes: string[];
}

export interface PredictionPage extends RunnablePage {
  kind: 'prediction';
  choices: Choice[];
  choicesLine: number;
  /** Which input row to ask about, counting from 1 in arrival order; null for the last. */
  event: number | null;
  explanationHtml: string;
}

export type Page = TextPage | FiddlePage | ExercisePage | PredictionPage;

/** A lesson file as read, secrets included. Learners get a `LessonView`. */
export interface Lesson {
  title: string;
  summaryHtml: string;
  pages: Page[];
}
