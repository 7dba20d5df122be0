import { expect, test } from 'vitest';
import { createTurns } from './turns';

test('work goes in order, past a failure, and what cannot wait is refused', async () => {
  const inTurn = createTurns();
  const done = [];
  const outcomes = await Promise.allSettled(
    Array.from({ length: 31 }, (_, n) => inTurn(() => (n === 1 ? JSON.parse('') : done.push(n)))),
  );
  expect(done).toEqual([0, ...Array.from({ length: 28 }, (_, n) => n + 2)]);
  expect(outcomes[1].reason).toBeInstanceOf(SyntaxError);
  expect(outcomes[30].reason).toMatchObject({ status: 429, code: 'BUSY' });
  expect(await inTurn(() => 'later')).toBe('later');
});
