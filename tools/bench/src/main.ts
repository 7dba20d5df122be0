import { availableParallelism, cpus } from 'node:os';
import { spawnStack, type StackProcess } from '@streamfiddle/testing';
import { benchFrames } from './frames';
import { benchLatency } from './latency';
import { benchLaunch } from './launch';
import { benchPage } from './page';
import { benchStepping } from './stepping';
import { benchPress } from './press';
import { benchRules } from './rules';
import { benchSandbox } from './sandbox';
import { benchScaling } from './scaling';
import { benchSoak } from './soak';
import { benchSteps } from './steps';
import { benchTableData } from './table-data';
import { benchTests } from './tests';
import { benchStored, benchTrace } from './trace';
import { benchVersions } from './versions';
import { benchViewers } from './viewers';
import { benchWorkshop } from './workshop';

/** Each gets a stack of its own, and gives its figures as Markdown. */
const ON_A_STACK: Record<string, (url: string) => Promise<string>> = {
  press: benchPress,
  latency: benchLatency,
  stored: benchStored,
  data: benchTableData,
  scaling: benchScaling,
  viewers: benchViewers,
  page: benchPage,
  stepping: benchStepping,
  workshop: benchWorkshop,
};

const BENCHMARKS = new Map<string, () => Promise<string>>([
  ...Object.entries(ON_A_STACK).map(
    ([name, bench]) => [name, () => withStack(({ url }) => bench(url))] as const,
  ),
  [
    'trace',
    async () => `${await withStack(({ url }) => benchTrace(url))}\n\n${await benchSteps()}`,
  ],
  ['launch', benchLaunch],
  ['sandbox', benchSandbox],
  ['tests', benchTests],
  ['frames', benchFrames],
  ['versions', () => withStack(benchVersions)],
  ['rules', () => withStack(benchRules)],
  ['soak', () => withStack(benchSoak)],
]);

async function withStack(bench: (stack: StackProcess) => Promise<string>): Promise<string> {
  const stack = await spawnStack();
  return bench(stack).finally(() => stack.close());
}

const names = process.argv.length > 2 ? process.argv.slice(2) : [...BENCHMARKS.keys()];
const unknown = names.find((name) => !BENCHMARKS.has(name));
if (unknown !== undefined) {
  console.error(
    `There is no benchmark "${unknown}". Choose from ${[...BENCHMARKS.keys()].join(', ')}.`,
  );
  process.exit(2);
}
console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown CPU'}, Node ${process.version}`,
);
for (const name of names) {
  console.log(`\n## ${name}\n`);
  console.log(await BENCHMARKS.get(name)?.());
}
