import { availableParallelism, cpus } from 'node:os';
import { spawnStack } from '@streamfiddle/testing';
import { benchLatency } from './latency';
import { benchLaunch } from './launch';
import { benchStored, benchTrace } from './trace';

/** Each gets a stack of its own, and gives its figures as Markdown. */
const ON_A_STACK: Record<string, (url: string) => Promise<string>> = {
  latency: benchLatency,
  stored: benchStored,
  trace: benchTrace,
};

const BENCHMARKS = new Map<string, () => Promise<string>>([
  ...Object.entries(ON_A_STACK).map(([name, bench]) => [name, () => withStack(bench)] as const),
  ['launch', benchLaunch],
]);

async function withStack(bench: (url: string) => Promise<string>): Promise<string> {
  const stack = await spawnStack();
  return bench(stack.url).finally(() => stack.close());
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
