import { expect, onTestFinished, test } from 'vitest';
import { spawnStack } from '../services';
import { runRunaways } from './runaways';

const SMALL_BUDGETS = {
  STREAMFIDDLE_HEAP_MEGABYTES: '320',
  STREAMFIDDLE_CHECK_SECONDS: '2',
  STREAMFIDDLE_ROW_SECONDS: '1',
};

test('runaways fail with their reasons, and learners, rules and new runs go on', async () => {
  const stack = await spawnStack({ env: SMALL_BUDGETS });
  onTestFinished(() => stack.close());
  const outcome = await runRunaways([stack.url], { seed: 18, learners: 3, quick: true });
  expect(outcome).toMatchObject({ runaways: 7, findings: [] });
  expect(stack.output()).not.toContain('The engine is lost');
}, 240_000);
