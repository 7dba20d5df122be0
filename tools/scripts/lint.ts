import { exitWith } from '@streamfiddle/cli';
import { allSteps, step, withJdk } from './steps';

const quiet = true;

await exitWith(async () => {
  // The page's types depend on files that SvelteKit generates.
  await step('SvelteKit types', ['npm', 'exec', '-w', 'web', '--', 'svelte-kit', 'sync']);
  const java = { ...(await withJdk()), quiet };
  // ESLint takes as long as the others together, and each uses one core.
  const statuses = await Promise.all([
    allSteps([() => step('ESLint', ['eslint', '--max-warnings=0', '.'], { quiet })]),
    allSteps([
      () => step('Prettier', ['prettier', '--check', '--cache', '.'], { quiet }),
      () => step('Oxlint', ['oxlint'], { quiet }),
      () => step('Java format', ['npm', 'run', 'lint', '-w', 'flink-pool'], java),
    ]),
  ]);
  return Math.max(...statuses);
});
