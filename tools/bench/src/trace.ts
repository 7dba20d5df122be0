import { markdownTable, median, milliseconds, times } from './figures';
import { createWorkloads } from './shapes';
import { connectViewer } from './viewer';

const EVENTS = 50;
const WARM_ROUNDS = 10;
const ROUNDS = 20;

const SCHEMA = `CREATE TABLE clicks (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts - INTERVAL '2' SECOND)`;
const CLICKS = Array.from(
  { length: EVENTS },
  (_, n) => `${n},2024-01-01 10:00:${String(n).padStart(2, '0')}`,
);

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

/** What stepping costs, on a window over table data. */
export async function benchTrace(url: string): Promise<string> {
  const viewer = await connectViewer(url);
  const run = (trace: boolean) => (round: number) =>
    viewer.run({
      schema: SCHEMA,
      data: { clicks: ['n,ts', ...CLICKS].join('\n') },
      query: `SELECT window_start, SUM(n + ${2 * round + Number(trace) + 1}) AS total
        FROM TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND) GROUP BY window_start, window_end`,
      trace,
      rows: EVENTS / 10,
    });
  const [plain, traced] = await compare(run(false), run(true)).finally(() => viewer.close());
  return markdownTable(
    ['Events', 'Untraced', 'Traced', 'Slower by'],
    [[String(EVENTS), milliseconds(plain), milliseconds(traced), times(traced / plain)]],
  );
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
