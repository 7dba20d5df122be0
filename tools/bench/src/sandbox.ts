import { setTimeout as sleep } from 'node:timers/promises';
import { spawnStack } from '@streamfiddle/testing';
import { markdownTable, median, milliseconds, REST_MS } from './figures';
import { createWorkloads, SHAPE_NAMES } from './shapes';
import { connectViewer } from './viewer';

/** One JVM can be a few percent quicker than the next for all its life, so several are tried. */
const PAIRS = 4;
const WARM_ROUNDS = 30;
const ROUNDS = 30;

interface Turn {
  inside: number;
  outside: number;
}

async function sampleOnePair(): Promise<Turn[]> {
  const stacks = [];
  try {
    for (const STREAMFIDDLE_SANDBOX of ['required', 'off']) {
      stacks.push(await spawnStack({ env: { STREAMFIDDLE_SANDBOX } }));
    }
    const viewers = await Promise.all(stacks.map(({ url }) => connectViewer(url)));
    const next = createWorkloads();
    const turns: Turn[] = [];
    for (let round = -WARM_ROUNDS; round < ROUNDS; round++) {
      for (const shape of SHAPE_NAMES) {
        const workload = next(shape);
        const times = new Map<unknown, number>();
        for (const viewer of round % 2 === 0 ? viewers : viewers.toReversed()) {
          times.set(viewer, await viewer.run(workload));
          await sleep(REST_MS);
        }
        const [inside = NaN, outside = NaN] = viewers.map((viewer) => times.get(viewer));
        if (round >= 0) turns.push({ inside, outside });
      }
    }
    for (const viewer of viewers) viewer.close();
    return turns;
  } finally {
    await Promise.all(stacks.map((stack) => stack.close()));
  }
}

function row(name: string, turns: Turn[]): string[] {
  return [
    name,
    milliseconds(median(turns.map(({ inside }) => inside))),
    milliseconds(median(turns.map(({ outside }) => outside))),
    `${median(turns.map(({ inside, outside }) => inside / outside)).toFixed(3)}x`,
  ];
}

/** The same warm runs on a stack with the sandbox and on one without, taking turns. */
export async function benchSandbox(): Promise<string> {
  const pairs: Turn[][] = [];
  while (pairs.length < PAIRS) pairs.push(await sampleOnePair());
  return markdownTable(
    ['Stacks', 'In the sandbox', 'Without', 'Median ratio (at most 1.05x)'],
    [...pairs.map((turns, index) => row(`pair ${index + 1}`, turns)), row('all', pairs.flat())],
  );
}
