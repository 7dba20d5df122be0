import { expect, onTestFinished, test } from 'vitest';
import { spawnStack } from '../services';
import { runRunaways } from './runaways';

const CAPS = {
  NODE_OPTIONS: '--max-old-space-size=512',
  STREAMFIDDLE_HEAP_MEGABYTES: '512',
  STREAMFIDDLE_PLANNING_SECONDS: '25',
  STREAMFIDDLE_ROW_SECONDS: '2',
  STREAMFIDDLE_STOP_SECONDS: '8',
};

test('every runaway and oversized request ends with its reason, and only the last costs the engine', async () => {
  const stack = await spawnStack({ env: CAPS });
  onTestFinished(() => stack.close());
  const { findings } = await runRunaways([stack.url], { seed: 3, learners: 6, quick: false });
  expect(findings).toEqual([]);
  expect(stack.output().match(/The engine is lost/g)).toHaveLength(1);
}, 480_000);
