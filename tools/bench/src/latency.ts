import { setTimeout as sleep } from 'node:timers/promises';
import { markdownTable, median, milliseconds, quantile, timed, times, REST_MS } from './figures';
import { createWorkloads, SHAPE_NAMES, type ShapeName, type Workload } from './shapes';
import { startStockGateway } from './stock-gateway';
import { connectViewer } from './viewer';

const WARM_ROUNDS = 20;
/** A cluster per job spends its time waiting, so it needs less warming. */
const WARM_ROUNDS_PER_JOB = 3;
const ROUNDS = 12;
const BURSTS = 5;
const BURST_RUNS = 30;

interface System {
  run(workload: Workload): Promise<number>;
}

type Samples = Map<ShapeName, number[]>;

async function sample(
  systems: System[],
  rounds: number,
  next: (shape: ShapeName) => Workload,
): Promise<Samples[]> {
  const samples = systems.map((): Samples => new Map(SHAPE_NAMES.map((shape) => [shape, []])));
  for (let round = 0; round < rounds; round++) {
    for (const shape of SHAPE_NAMES) {
      for (const [index, system] of systems.entries()) {
        samples[index]?.get(shape)?.push(await system.run(next(shape)));
        await sleep(REST_MS);
      }
    }
  }
  return samples;
}

function latencyTable(samples: Samples[]): string {
  const row = (name: string, pick: (samples: Samples) => number[]): string[] => {
    const [ours = [], shared = [], perJob = []] = samples.map(pick);
    return [
      name,
      ...[median(ours), quantile(ours, 0.95), median(shared), median(perJob)].map(milliseconds),
      ...[shared, perJob].map((theirs) => times(median(theirs) / median(ours))),
    ];
  };
  return markdownTable(
    [
      'Query',
      'Streamfiddle',
      'p95',
      'Shared cluster',
      'Cluster per job',
      'vs shared',
      'vs per job',
    ],
    [
      ...SHAPE_NAMES.map((shape) => row(shape, (each) => each.get(shape) ?? [])),
      row('all five', (each) => [...each.values()].flat()),
    ],
  );
}

async function burstTable(
  systems: System[],
  next: (shape: ShapeName) => Workload,
): Promise<string> {
  const samples = systems.map((): number[] => []);
  const shapes = Array.from({ length: BURST_RUNS / SHAPE_NAMES.length }, () => SHAPE_NAMES).flat();
  for (let burst = 0; burst < BURSTS; burst++) {
    for (const [index, system] of systems.entries()) {
      samples[index]?.push(
        await timed(() => Promise.all(shapes.map((shape) => system.run(next(shape))))),
      );
      await sleep(10 * REST_MS);
    }
  }
  const [ours = NaN, shared = NaN] = samples.map(median);
  return markdownTable(
    ['Runs at once', 'Streamfiddle', 'Shared cluster', 'Faster by'],
    [[String(BURST_RUNS), milliseconds(ours), milliseconds(shared), times(shared / ours)]],
  );
}

/** Five query shapes on Streamfiddle and on both stock set-ups, one after another in turn. */
export async function benchLatency(url: string): Promise<string> {
  const next = createWorkloads();
  const ours = await connectViewer(url);
  const shared = await startStockGateway('shared');
  const perJob = await startStockGateway('per-job');
  try {
    await sample([perJob], WARM_ROUNDS_PER_JOB, next);
    await sample([ours, shared], WARM_ROUNDS, next);
    const latency = latencyTable(await sample([ours, shared, perJob], ROUNDS, next));
    return `${latency}\n\n${await burstTable([ours, shared], next)}`;
  } finally {
    ours.close();
    await Promise.all([shared.close(), perJob.close()]);
  }
}
