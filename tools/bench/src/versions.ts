import { setTimeout as sleep } from 'node:timers/promises';
import { apiClient, provideFlink, type StackProcess } from '@streamfiddle/testing';
import { markdownTable, median, milliseconds, timed, REST_MS } from './figures';
import { footprintOf, megabytes } from './footprint';
import { createWorkloads, SHAPE_NAMES } from './shapes';
import { connectViewer } from './viewer';

const FLINKS = ['2.3', '1.20'] as const;
const WARM_ROUNDS = 15;
const ROUNDS = 12;

interface Turn {
  shape: string;
  current: number;
  older: number;
}

function row(name: string, turns: Turn[]): string[] {
  return [
    name,
    milliseconds(median(turns.map(({ current }) => current))),
    milliseconds(median(turns.map(({ older }) => older))),
    `${median(turns.map(({ current, older }) => older / current)).toFixed(2)}x`,
  ];
}

/** The same warm runs on both engines of one stack, taking turns, and the memory that they hold. */
export async function benchVersions({ url, pid }: StackProcess): Promise<string> {
  await provideFlink('1.20');
  const viewer = await connectViewer(url);
  const next = createWorkloads();
  for (let round = 0; round < WARM_ROUNDS; round++) {
    for (const shape of SHAPE_NAMES) await viewer.run(next(shape));
  }
  const alone = footprintOf(pid);
  const firstMs = await timed(() => apiClient(url).runFiddle({ ...next('tumble'), flink: '1.20' }));
  for (let round = 0; round < WARM_ROUNDS; round++) {
    for (const shape of SHAPE_NAMES) await viewer.run({ ...next(shape), flink: '1.20' });
  }

  const turns: Turn[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const shape of SHAPE_NAMES) {
      const workload = next(shape);
      const times = new Map<string, number>();
      for (const flink of round % 2 === 0 ? FLINKS : FLINKS.toReversed()) {
        times.set(flink, await viewer.run({ ...workload, flink }));
        await sleep(REST_MS);
      }
      turns.push({ shape, current: times.get('2.3') ?? NaN, older: times.get('1.20') ?? NaN });
    }
  }
  viewer.close();
  const both = footprintOf(pid);
  const ofShape = (shape: string): Turn[] => turns.filter((turn) => turn.shape === shape);
  return [
    markdownTable(
      ['Query', 'Flink 2.3', 'Flink 1.20', 'Median ratio (at most 1.5x)'],
      [...SHAPE_NAMES.map((shape) => row(shape, ofShape(shape))), row('all five', turns)],
    ),
    markdownTable(
      ['Memory', 'Engines', 'Whole stack'],
      [
        ['2.3 alone', megabytes(alone.engine), megabytes(alone.engine, alone.rest)],
        ['Both up', megabytes(both.engine), megabytes(both.engine, both.rest)],
      ],
    ),
    `The first run on 1.20, which starts its engine, took ${milliseconds(firstMs)}.`,
  ].join('\n\n');
}
