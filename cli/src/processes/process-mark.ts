import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** Names one process for good. An id alone does not: the system reuses it. */
export function markOf(pid: number): string | null {
  const start = startOf(pid);
  return start === null ? null : `${pid}@${start}`;
}

/** The id of the marked process, or null if it has ended. */
export function livePid(mark: string): number | null {
  const pid = Number.parseInt(mark, 10);
  return pid > 0 && markOf(pid) === mark ? pid : null;
}

function startOf(pid: number): string | null {
  if (process.platform !== 'linux') {
    const ps = spawnSync('ps', ['-o', 'lstart=', '-p', String(pid)], { encoding: 'utf8' });
    return ps.status === 0 ? ps.stdout.trim() : null;
  }
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const isZombie = fields[0] === 'Z';
    return isZombie ? null : (fields[19] ?? null);
  } catch {
    return null;
  }
}

/** Sends a signal to a process that may have ended meanwhile. */
export function signalProcess(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended.
  }
}
