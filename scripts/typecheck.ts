import { exitWith } from '@streamfiddle/cli';
import { allSteps, step } from './steps';

const flags = ['--continue', '--concurrency=100%', '--output-logs=errors-only'];

await exitWith(() =>
  allSteps([
    () => step('Types of the packages', ['turbo', 'run', 'typecheck', ...flags], { quiet: true }),
    () => step('Types of the scripts', ['tsc', '-p', 'scripts']),
  ]),
);
