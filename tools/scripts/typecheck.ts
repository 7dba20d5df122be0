import { exitWith } from '@streamfiddle/cli';
import { allSteps, step } from './steps';

const quiet = true;

await exitWith(async () => {
  const statuses = await Promise.all([
    allSteps([
      () => step('Types of the page', ['npm', 'run', 'typecheck', '-w', 'web'], { quiet }),
    ]),
    allSteps([() => step('Types of all else', ['tsc'], { quiet })]),
  ]);
  return Math.max(...statuses);
});
