import type { CreatedRoom } from '@streamfiddle/core/rooms';
import { setTimeout as sleep } from 'node:timers/promises';
import { apiClient, type Health } from '../api-client';
import type { Cluster } from '../cluster';
import { until } from '../until';
import { seededRandom, shuffled, type Actor, type Random } from './actor';
import { editor } from './editor';
import { describeFault, inflict, PARTS, type Fault } from './faults';
import { runner } from './runner';
import { saver } from './saver';

export interface ChaosPlan {
  seed: number;
  /** A round kills each part once and freezes each once, in an order that the seed decides. */
  rounds: number;
  longestFreezeMs: number;
  report?: (message: string) => void;
}

export interface ChaosOutcome {
  faults: number;
  runs: number;
  fiddles: number;
  edits: number;
  /** Every promise that was broken. */
  findings: string[];
}

const THINK_MS = 100;
const RECOVERY_MS = 200_000;

function faultsOf({ rounds, longestFreezeMs }: ChaosPlan, random: Random): Fault[] {
  return Array.from({ length: rounds }, () =>
    shuffled(
      PARTS.flatMap((part): Fault[] => [
        { part, action: 'kill' },
        { part, action: 'freeze', forMs: longestFreezeMs * (0.1 + 0.9 * random()) },
      ]),
      random,
    ),
  ).flat();
}

/** Kills and freezes each part of the cluster while people work, then checks what they were told. */
export async function runChaos(cluster: Cluster, plan: ChaosPlan): Promise<ChaosOutcome> {
  const { urls } = cluster;
  const random = seededRandom(plan.seed);
  const own = (): Random => seededRandom(Math.floor(random() * 2 ** 31));
  const api = apiClient(urls[0]);
  const { body: room } = await api.post<CreatedRoom>('/api/rooms', { query: '' });
  const runners = [1, 2, 3, 4].map(() => runner(urls, own()));
  const savers = [saver(urls, own())];
  const editors = [1, 2].map(() => editor(urls, own(), room));
  const actors = [...runners, ...savers, ...editors];
  const doneBy = (group: Actor[]): number => group.reduce((sum, { done }) => sum + done, 0);

  async function everyKindOfWorkSucceeds(): Promise<void> {
    const marks = Object.entries({ run: runners, fiddle: savers, edit: editors }).map(
      ([kind, group]) => ({ kind, group, before: doneBy(group) }),
    );
    for (const { kind, group, before } of marks) {
      await until(() => doneBy(group) > before, { timeoutMs: RECOVERY_MS, what: `a new ${kind}` });
    }
  }

  const calm = new AbortController();
  const working = actors.map(async (actor) => {
    while (!calm.signal.aborted) {
      await actor.act().catch(() => undefined);
      await sleep(THINK_MS);
    }
  });

  const faults = faultsOf(plan, random);
  const findings: string[] = [];
  let stage = 'the start';
  try {
    await everyKindOfWorkSucceeds();
    for (const fault of faults) {
      stage = describeFault(fault);
      const began = performance.now();
      await inflict(cluster, fault, Math.floor(random() * urls.length));
      await cluster.whole();
      await everyKindOfWorkSucceeds();
      plan.report?.(
        `${stage}: whole again after ${((performance.now() - began) / 1000).toFixed(1)} s`,
      );
    }
    stage = 'the last fault';
    calm.abort();
    await Promise.all(working);
    await until(async () => (await api.get<Health>('/api/health')).body.runningJobs === 0, {
      what: 'every Flink job to end',
    });
    for (const actor of actors) findings.push(...(await actor.audit()));
  } catch (error) {
    findings.push(`After ${stage}: ${String(error)}`);
  } finally {
    calm.abort();
    for (const actor of actors) actor.close?.();
  }
  const [runs = 0, fiddles = 0, edits = 0] = [runners, savers, editors].map(doneBy);
  return { faults: faults.length, runs, fiddles, edits, findings };
}
