import { exitWith } from '@streamfiddle/cli';
import { buildStale } from './stale-builds';
import { step, withJdk } from './steps';

await exitWith(async () => {
  await buildStale();
  process.env.STREAMFIDDLE_TEST_BUILT = 'true';
  await step(
    'Benchmark',
    ['tsx', 'tools/bench/src/main.ts', ...process.argv.slice(2)],
    await withJdk(),
  );
  return 0;
});
