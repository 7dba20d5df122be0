import { counted } from '@streamfiddle/table-data/cells';
import {
  describeProblem,
  readLesson,
  type LessonReview,
  type LessonFile,
} from '@streamfiddle/teaching/lessons';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { createServerClient } from '../running/server-client';
import { printable } from '../running/text-grid';
import type { Settings } from '../settings/settings';
import { INTERRUPTED, withAnyServer } from '../stack/any-server';
import { aborted } from '../terminal/interruption';
import { codeOf, messageOf, Problem } from '../terminal/problem';
import { printProgress } from '../terminal/progress';

/** The server runs one page of a file at a time, so this is how many runs are under way. */
const FILES_AT_ONCE = 3;

async function findLessons(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const found = await Promise.all(
    entries.map(async (entry) => {
      const path = join(folder, entry.name);
      if (/^(\.|node_modules$|readme\.md$)/i.test(entry.name)) return [];
      if (entry.isDirectory()) return findLessons(path);
      return /\.md$/i.test(entry.name) ? [path] : [];
    }),
  );
  return found.flat().sort();
}

async function readFiles(path: string): Promise<LessonFile[]> {
  try {
    const files = (await stat(path)).isDirectory() ? await findLessons(path) : [path];
    return await Promise.all(
      files.map(async (file) => ({ file, markdown: await readFile(file, 'utf8') })),
    );
  } catch (error) {
    throw new Problem(codeOf(error) === 'ENOENT' ? `${path} does not exist.` : messageOf(error));
  }
}

async function reviewOn(url: string, files: LessonFile[]): Promise<LessonReview[]> {
  const client = createServerClient(url);
  const reviews: LessonReview[] = [];
  const waiting = files.entries();
  async function takeFiles(): Promise<void> {
    for (const [index, source] of waiting) {
      reviews[index] = await client.reviewLesson(source).catch((error: unknown) => {
        throw new Problem(`${source.file}: ${messageOf(error)}`);
      });
      printProgress(`Ran ${printable(source.file)}`);
    }
  }
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, takeFiles));
  return reviews;
}

function report(reviews: LessonReview[]): number {
  const problems = reviews.flatMap((review) => review.problems);
  for (const problem of problems) console.log(printable(describeProblem(problem)));
  const exercises = reviews.reduce((sum, review) => sum + review.exercises, 0);
  const lessons = counted(reviews.length, 'lesson');
  console.log(
    problems.length > 0
      ? `${counted(problems.length, 'problem')} in ${lessons}.`
      : `No problems in ${lessons} with ${counted(exercises, 'exercise')}.`,
  );
  return problems.length > 0 ? 1 : 0;
}

export async function check(
  path: string,
  { url }: { url?: string },
  settings: Settings,
): Promise<number> {
  const files = await readFiles(path);
  if (files.length === 0) throw new Problem(`${path} holds no lesson files (*.md).`);

  // Where no file can be read as a lesson, there is nothing to start Flink for.
  const readings = files.map(readLesson);
  if (readings.every(({ lesson }) => lesson === null)) {
    return report(readings.map(({ problems }) => ({ problems, pages: 0, exercises: 0 })));
  }
  return withAnyServer(settings, url, (address, interrupted) =>
    Promise.race([
      reviewOn(address, files).then(report),
      aborted(interrupted).then(() => INTERRUPTED),
    ]),
  );
}
