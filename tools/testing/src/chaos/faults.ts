import { signalProcess } from '@streamfiddle/cli';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from '../cluster';
import { descendantsOf, type ListedProcess } from '../process-tree';
import { until } from '../until';

export const PARTS = ['server', 'worker', 'engine', 'redis', 'postgres'] as const;
export type Part = (typeof PARTS)[number];

export type Fault =
  { part: Part; action: 'kill' } | { part: Part; action: 'freeze'; forMs: number };

export function describeFault(fault: Fault): string {
  const duration = fault.action === 'freeze' ? ` for ${(fault.forMs / 1000).toFixed(1)} s` : '';
  return `${fault.action} ${fault.part}${duration}`;
}

/** The processes of a part, and those that must not outlive it. `which` picks among equals. */
function targetsOf(
  { servers, workers, stores }: Cluster,
  part: Part,
  which: number,
): { pids: number[]; dependants: ListedProcess[] } {
  const host = { server: servers[which], worker: workers[which], engine: workers[which] };
  const owner = part === 'redis' || part === 'postgres' ? stores : host[part];
  if (!owner) throw new Error(`There is no ${part} ${which}.`);
  const below = descendantsOf(owner.pid);
  if (part === 'server' || part === 'worker') return { pids: [owner.pid], dependants: below };
  const name = { engine: /^java/, redis: /^(redis|valkey)/, postgres: /^postgres/ }[part];
  const dependants = below.filter((child) => name.test(child.name));
  if (dependants.length === 0) throw new Error(`No ${part} is running.`);
  return { pids: dependants.map(({ pid }) => pid), dependants };
}

/** Resolves when the fault is over, which may be before the cluster has recovered. */
export async function inflict(cluster: Cluster, fault: Fault, which: number): Promise<void> {
  const { pids, dependants } = targetsOf(cluster, fault.part, which);
  const send = (signal: NodeJS.Signals): void => {
    for (const pid of pids) signalProcess(pid, signal);
  };
  if (fault.action === 'freeze') {
    send('SIGSTOP');
    await sleep(fault.forMs);
    send('SIGCONT');
    return;
  }
  const killed = [...cluster.servers, ...cluster.workers].filter(({ pid }) => pids.includes(pid));
  send('SIGKILL');
  await Promise.all(killed.map(({ exited }) => exited));
  await until(() => !dependants.some((child) => child.isAlive()), {
    what: `the processes of the killed ${fault.part} to end`,
  });
  await cluster.revive();
}
