import { exitWith, Problem } from '@streamfiddle/cli';
import { DEFAULT_CHOICES } from '@streamfiddle/core/fiddles';
import { otherFlinks } from '@streamfiddle/core/versions';
import {
  chromiumProgram,
  givenStack,
  spawnStack,
  stackVariables,
  type StackProcess,
} from '@streamfiddle/testing';
import { buildStale } from './stale-builds';
import { allSteps, step, toolbox, withJdk, type StepOptions } from './steps';

const USUAL_SUITES = ['unit', 'java', 'stack', 'browser'];
const SUITES = [...USUAL_SUITES, 'slow', 'versions'];

/** Their stack tests touch the engine. */
const ENGINE_FOLDERS = ['flink-pool', 'packages', 'content'];

// `npm test` runs the usual suites; `npm test -- stack rooms` runs one, passing the rest to its runner.
await exitWith(async () => {
  const [chosen, ...rest] = process.argv.slice(2);
  if (chosen !== undefined && !SUITES.includes(chosen)) {
    throw new Problem(`Name a suite: ${SUITES.join(', ')}.`);
  }
  const names = chosen === undefined ? USUAL_SUITES : [chosen];
  if (chosen === 'slow' && rest.length === 0) names.push('versions');
  // If the browser must be installed, that happens while the other suites run.
  const browser = names.includes('browser') ? toolbox.provide(chromiumProgram) : null;
  browser?.catch(() => undefined);
  if (chosen !== 'unit') await buildStale();
  process.env.STREAMFIDDLE_TEST_BUILT = 'true';

  let starting: Promise<StackProcess> | undefined;
  async function withStack(): Promise<StepOptions> {
    return { env: stackVariables(givenStack() ?? (await (starting ??= spawnStack()))) };
  }

  const suites: Record<string, () => Promise<void>> = {
    unit: () => step('Unit tests', ['vitest', 'run', '--project=unit', ...rest]),
    java: async () =>
      step('Java tests', ['npm', 'test', '-w', 'flink-pool', '--', ...rest], await withJdk()),
    stack: async () =>
      step('Stack tests', ['vitest', 'run', '--project=stack', ...rest], await withStack()),
    slow: async () =>
      step('Slow tests', ['vitest', 'run', '--project=slow', ...rest], await withStack()),
    async versions() {
      const paths = rest.length > 0 ? rest : ENGINE_FOLDERS.map((folder) => `${folder}/`);
      for (const flink of otherFlinks(DEFAULT_CHOICES.flink)) {
        await step(
          `Stack tests on Flink ${flink}`,
          ['vitest', 'run', '--project=stack', ...paths],
          {
            env: { ...(await withStack()).env, TEST_FLINK: flink },
          },
        );
      }
    },
    browser: async () => {
      await browser;
      await step(
        'Browser tests',
        ['playwright', 'test', '-c', 'tools/e2e', ...rest],
        await withStack(),
      );
    },
  };
  const status = await allSteps(
    Object.entries(suites).flatMap(([name, suite]) => (names.includes(name) ? [suite] : [])),
  );

  const stack = await starting;
  await stack?.close();
  if (stack && status !== 0)
    console.error(`The stack's last output:\n${stack.output().slice(-6000)}`);
  return status;
});
