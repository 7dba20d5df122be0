import { expect, test } from 'vitest';
import { deferred } from './promises';
import { createTurns } from './turns';

test('a line waits for its own earlier tasks, even one that fails, and for no other line', async () => {
  const inTurn = createTurns();
  const gate = deferred();
  const order = [];
  const first = inTurn(() => gate.promise, 'a');
  const second = inTurn(async () => order.push('a'), 'a');
  await inTurn(async () => order.push('b'), 'b');
  gate.reject(new Error('no'));
  await expect(first).rejects.toThrow('no');
  await second;
  expect(order).toEqual(['b', 'a']);
});
