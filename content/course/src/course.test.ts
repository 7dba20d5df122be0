import { readLesson } from '@streamfiddle/teaching/lessons';
import { expect, it } from 'vitest';
import { readCourse } from '.';

const files = await readCourse();
const exercisesOf = (file) =>
  readLesson(file).lesson.pages.filter((page) => page.kind === 'exercise');

it.each(files)('$file gives each exercise hidden data, wrong answers and help', (file) => {
  expect(readLesson(file).problems).toEqual([]);
  for (const page of exercisesOf(file)) {
    expect(page.exercise.hiddenData, page.title).toHaveLength(1);
    expect(page.wrongAnswers.length, page.title).toBeGreaterThan(1);
    expect(page.hintsHtml, page.title).not.toHaveLength(0);
    expect(page.explanationHtml, page.title).not.toBe('');
  }
});

it('has at least 25 exercises', () => {
  expect(files.flatMap(exercisesOf).length).toBeGreaterThanOrEqual(25);
});
