import { livePid, markOf } from '@streamfiddle/cli';
import { execFileSync } from 'node:child_process';
import { basename } from 'node:path';

export interface ListedProcess {
  pid: number;
  name: string;
  isAlive(): boolean;
}

/** Every live process that descends from this one. */
export function descendantsOf(ancestor: number): ListedProcess[] {
  const listing = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,comm='], { encoding: 'utf8' });
  const all = [...listing.matchAll(/^\s*(\d+)\s+(\d+)\s+(.*)$/gm)].map(([, pid, parent, name]) => ({
    pid: Number(pid),
    parent: Number(parent),
    name: basename(name ?? ''),
  }));
  const below = (pid: number): typeof all =>
    all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...below(child.pid)]);
  return below(ancestor).flatMap(({ pid, name }) => {
    const mark = markOf(pid);
    return mark === null ? [] : [{ pid, name, isAlive: () => livePid(mark) !== null }];
  });
}
