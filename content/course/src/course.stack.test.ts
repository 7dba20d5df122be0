import { readLesson } from '@streamfiddle/teaching/lessons';
import { apiClient } from '@streamfiddle/testing';
import { it } from 'vitest';
import { readCourse } from '.';

// A check finds a solution that fails, a wrong answer that passes or does not run, a starter that
// passes, a fiddle that fails and a prediction with no right choice: see check.stack.test.ts.
it.concurrent.for(await readCourse())(
  '$file: solutions pass, and wrong answers run and fail',
  { timeout: 300_000 },
  async (file, { expect }) => {
    const { pages } = readLesson(file).lesson;
    const { body } = await apiClient().post('/api/lessons/checks', file);
    expect(body).toEqual({
      problems: [],
      pages: pages.length,
      exercises: pages.filter(({ kind }) => kind === 'exercise').length,
    });
  },
);
