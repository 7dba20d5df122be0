import { readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../terminal/problem';
import { livePid, markOf } from './process-mark';

// A lock is a symbolic link to its holder's mark: one atomic call both takes it and says by whom.

export interface Lock {
  release(): void;
}

function markAt(path: string): string | null {
  try {
    return readlinkSync(path);
  } catch (error) {
    return codeOf(error) === 'ENOENT' ? null : '';
  }
}

/** The id of the live process that holds the lock. */
export function lockHolder(path: string): number | null {
  return livePid(markAt(path) ?? '');
}

/** One process at a time may look and remove, or a second would remove the first one's new lock. */
function tryRemoveAbandoned(path: string): boolean {
  const breaking = tryLock(`${path}.breaking`);
  if (!breaking) return false;
  try {
    const mark = markAt(path);
    // Read again, as a holder that has just ended may have released it to another.
    if (mark !== null && livePid(mark) === null && markAt(path) === mark) rmSync(path);
    return true;
  } finally {
    breaking.release();
  }
}

/** Takes the lock unless a live process holds it. */
export function tryLock(path: string): Lock | null {
  for (;;) {
    try {
      symlinkSync(markOf(process.pid) ?? String(process.pid), path);
      return { release: () => rmSync(path, { force: true }) };
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
      if (lockHolder(path) !== null || !tryRemoveAbandoned(path)) return null;
    }
  }
}

export async function withLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  let lock: Lock | null;
  while (!(lock = tryLock(path))) await sleep(200);
  try {
    return await work();
  } finally {
    lock.release();
  }
}
