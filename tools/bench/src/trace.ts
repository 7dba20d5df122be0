import { apiClient } from '@streamfiddle/testing';
import { clicks, windowTotals } from './clicks';
import { markdownTable, median, milliseconds, times } from './figures';
import { createWorkloads } from './shapes';
import { connectViewer, type Viewer } from './viewer';

const WARM_ROUNDS = 10;
const ROUNDS = 20;

async function compare(
  first: (round: number) => Promise<number>,
  second: (round: number) => Promise<number>,
): Promise<[number, number]> {
  const samples: [number[], number[]] = [[], []];
  for (let round = 0; round < WARM_ROUNDS + ROUNDS; round++) {
    samples[0].push(await first(round));
    samples[1].push(await second(round));
  }
  return [median(samples[0].slice(WARM_ROUNDS)), median(samples[1].slice(WARM_ROUNDS))];
}

async function traceRow(url: string, viewer: Viewer, events: number): Promise<string[]> {
  const fiddle = clicks(events);
  const firstRows = new Map<boolean, number[]>([
    [false, []],
    [true, []],
  ]);
  const run = (trace: boolean) => async (round: number) => {
    const query = windowTotals(events + 2 * round + Number(trace));
    const start = performance.now();
    const { id } = await apiClient(url).startRun({ ...fiddle, query, trace });
    const arrivals: number[] = [];
    await viewer.watch(id, ({ type }) => {
      if (type === 'rows') arrivals.push(performance.now() - start);
    });
    if (round >= WARM_ROUNDS) firstRows.get(trace)?.push(arrivals[0] ?? NaN);
    return arrivals.at(-1) ?? NaN;
  };
  const last = await compare(run(false), run(true));
  const first = [...firstRows.values()].map(median);
  const figures = [first, last].flatMap(([plain = NaN, traced = NaN]) => [
    `${milliseconds(plain)}, ${milliseconds(traced)}`,
    times(traced / plain),
  ]);
  return [String(events), ...figures];
}

/** What stepping costs a whole run, of a window over table data. */
export async function benchTrace(url: string): Promise<string> {
  const viewer = await connectViewer(url);
  try {
    return markdownTable(
      ['Events', 'First row: untraced, traced', 'Slower by', 'Last row', 'Slower by'],
      [await traceRow(url, viewer, 50), await traceRow(url, viewer, 1000)],
    );
  } finally {
    viewer.close();
  }
}

/** A run, and then the same request answered from its stored result. */
export async function benchStored(url: string): Promise<string> {
  const viewer = await connectViewer(url);
  const next = createWorkloads();
  let workload = next('tumble');
  const [uncached, stored] = await compare(
    () => viewer.run({ ...(workload = next('tumble')), fresh: false }),
    () => viewer.run({ ...workload, fresh: false }),
  ).finally(() => viewer.close());
  return markdownTable(
    ['Run', 'Stored result', 'Faster by'],
    [[milliseconds(uncached), milliseconds(stored), times(uncached / stored)]],
  );
}
