import { exitWith } from '@streamfiddle/cli';
import { allSteps, step, withJdk } from './steps';

await exitWith(() =>
  allSteps([
    () => step('Prettier', ['prettier', '--check', '--cache', '.']),
    async () => {
      // The page's types depend on files that SvelteKit generates.
      await step('SvelteKit types', ['npm', 'exec', '-w', 'web', '--', 'svelte-kit', 'sync']);
      await step('ESLint', ['eslint', '--max-warnings=0', '.']);
    },
    async () => step('Java format', ['npm', 'run', 'lint', '-w', 'flink-pool'], await withJdk()),
  ]),
);
