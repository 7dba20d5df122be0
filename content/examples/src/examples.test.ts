import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { expect, test } from 'vitest';
import { examples } from './index';

test('no two examples share an id or a title', () => {
  expect(new Set(examples.map(({ id }) => id)).size).toBe(examples.length);
  expect(new Set(examples.map(({ title }) => title)).size).toBe(examples.length);
});

test.each(examples)(
  '$id is a fiddle that can be linked to and says what to watch for',
  (example) => {
    expect(fiddleSchema.safeParse(example).error).toBeUndefined();
    expect(example.id).toMatch(/^[a-z\d]+(-[a-z\d]+)*$/);
    expect(example.watch).toMatch(/^\S.+\.$/);
  },
);
