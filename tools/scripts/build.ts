import { exitWith } from '@streamfiddle/cli';
import { buildStale } from './stale-builds';

await exitWith(async () => {
  await buildStale();
  return 0;
});
