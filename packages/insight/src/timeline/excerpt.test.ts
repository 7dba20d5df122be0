import { expect, test } from 'vitest';
import { excerptAt } from './excerpt';

const timeline = {
  moments: Array.from({ length: 70 }, (_, index) => ({ index })),
  windows: [
    { opened: 0, closed: 29 },
    { opened: 5, closed: null },
    { opened: 25, closed: 30 },
    { opened: 60, closed: 69 },
  ],
  held: [],
};

test('every position lies in its excerpt, which is always as long', () => {
  for (let position = 1; position <= 70; position++) {
    const { moments } = excerptAt(timeline, position);
    expect(moments).toContainEqual({ index: position - 1 });
    expect(moments).toHaveLength(30);
  }
});

test('an excerpt has the windows that are open during it', () => {
  expect(excerptAt(timeline, 31).windows.map(({ opened }) => opened)).toEqual([5, 25]);
});
