import { readLesson } from '@streamfiddle/teaching/lessons';
import { runFiddle } from '@streamfiddle/testing';
import { expect, it } from 'vitest';
import { readCourse } from '.';

function rightFiddle({ fiddle, exercise }) {
  if (!exercise) return fiddle;
  return { ...fiddle, schema: exercise.solutionSchema ?? fiddle.schema, query: exercise.solution };
}

// Strictness changes nothing for a table without a stand-in, and course.stack.test.ts runs those.
const pages = (await readCourse())
  .flatMap((file) => readLesson(file).lesson.pages)
  .filter(({ kind }) => kind !== 'text')
  .map((page) => ({ id: page.id, fails: page.fails === true, fiddle: rightFiddle(page) }))
  .filter(({ fiddle }) => /'connector' = '(?!datagen)/.test(fiddle.schema + fiddle.query));

it('some pages declare real connectors', () => {
  expect(pages.map(({ id }) => id)).toContain('change-the-sink');
});

it.concurrent.for(pages)(
  '$id does with the real connectors what it says',
  async ({ fiddle, fails }, { expect }) => {
    const { error, notices } = await runFiddle({ ...fiddle, keepOpen: false, strict: true });
    expect(error?.message).toEqual(
      fails ? expect.stringContaining("doesn't support consuming update changes") : undefined,
    );
    expect(notices.map(({ message }) => message).join()).not.toMatch(/imitate|only inserts/);
  },
);
