import { apiClient } from '@streamfiddle/testing';
import { markdownTable, median, milliseconds, times } from './figures';
import { createWorkloads } from './shapes';
import { connectViewer, type Viewer } from './viewer';

const WARM_ROUNDS = 10;
const ROUNDS = 20;

const SCHEMA = `CREATE TABLE clicks (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts - INTERVAL '2' SECOND)`;

function clicks(count: number): string {
  const timeOf = (second: number): string =>
    new Date(Date.UTC(2024, 0, 1, 10, 0, second)).toISOString().slice(0, 19).replace('T', ' ');
  return ['n,ts', ...Array.from({ length: count }, (_, n) => `${n},${timeOf(n)}`)].join('\n');
}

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
  const data = { clicks: clicks(events) };
  const firstRows = new Map<boolean, number[]>([
    [false, []],
    [true, []],
  ]);
  const run = (trace: boolean) => async (round: number) => {
    const query = `SELECT window_start, SUM(n + ${events + 2 * round + Number(trace)}) AS total
      FROM TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND) GROUP BY window_start, window_end`;
    const start = performance.now();
    const { id } = await apiClient(url).startRun({ schema: SCHEMA, data, query, trace });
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
