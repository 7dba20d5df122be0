import type { Limits } from '@streamfiddle/core/limits';
import { readCourse } from '@streamfiddle/course';
import { createAnswerKeyStore, createExerciseStore } from '@streamfiddle/db/exercises';
import { createLessonStore } from '@streamfiddle/db/lessons';
import type { Database } from '@streamfiddle/db/postgres';
import { createGrader } from '../exercises/grader';
import { createPrivateRuns } from '../exercises/private-runs';
import { addExerciseRoutes } from '../exercises/routes';
import type { App } from '../http/app';
import type { Runs } from '../runs/runs';
import { createTaskLine } from '../threads/task-line';
import type { Workers } from '../workers/workers';
import { createLibrary } from './library';
import { addLessonRoutes, type Lessons } from './routes';

/** Serves exercises and lessons, and returns what workshops need of them. */
export async function addLessons(
  app: App,
  { db, runs, workers, limits }: { db: Database; runs: Runs; workers: Workers; limits: Limits },
): Promise<Lessons> {
  const privateRuns = createPrivateRuns({
    runs,
    answerKeys: createAnswerKeyStore(db),
    flinkVersion: (flink) => workers.standing(flink).release,
  });
  const line = createTaskLine('lessons and exercises');
  app.addHook('onClose', () => line.close());
  const grader = createGrader(privateRuns, limits, line);
  const library = createLibrary(createLessonStore(db), await readCourse(), line);
  addExerciseRoutes(app, {
    store: createExerciseStore(db),
    grader,
    runs: privateRuns,
    line,
    limits,
  });
  return addLessonRoutes(app, { library, grader, privateRuns });
}
