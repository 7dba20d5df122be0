import { exitWith } from '@streamfiddle/cli';
import { buildStale } from './stale-builds';
import { step, withJdk } from './steps';

await exitWith(async () => {
  await buildStale();
  await step('Benchmark', ['tsx', 'bench/src/main.ts', ...process.argv.slice(2)], {
    ...(await withJdk()),
    STREAMFIDDLE_TEST_BUILT: 'true',
  });
  return 0;
});
