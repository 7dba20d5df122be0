import { readdirSync, readFileSync } from 'node:fs';

export interface Usage {
  /** Proportional set size, so that what Postgres's processes share is counted once. */
  megabytes: number;
  threads: number;
  openFiles: number;
}

export interface Footprint {
  engine: Usage;
  /** Server, worker, Postgres and Redis. */
  rest: Usage;
}

function field(path: string, name: string): string {
  return new RegExp(`^${name}:\\s+(\\S+)`, 'm').exec(readFileSync(path, 'utf8'))?.[1] ?? '';
}

/** Undefined for a process that has ended meanwhile. */
function unlessGone<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** What a process and all that it has started use just now. Linux only. */
export function footprintOf(rootPid: number): Footprint {
  const parents = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => [pid, unlessGone(() => field(`/proc/${pid}/status`, 'PPid'))] as const);
  const tree = new Set([String(rootPid)]);
  for (const member of tree) {
    for (const [pid, parent] of parents) if (parent === member) tree.add(pid);
  }

  const none = (): Usage => ({ megabytes: 0, threads: 0, openFiles: 0 });
  const footprint = { engine: none(), rest: none() };
  for (const pid of tree) {
    unlessGone(() => {
      const usage =
        field(`/proc/${pid}/status`, 'Name') === 'java' ? footprint.engine : footprint.rest;
      usage.megabytes += Number(field(`/proc/${pid}/smaps_rollup`, 'Pss')) / 1024;
      usage.threads += Number(field(`/proc/${pid}/status`, 'Threads'));
      usage.openFiles += readdirSync(`/proc/${pid}/fd`).length;
    });
  }
  return footprint;
}

export function megabytes(...usages: Usage[]): string {
  return `${usages.reduce((sum, usage) => sum + usage.megabytes, 0).toFixed(0)} MB`;
}
