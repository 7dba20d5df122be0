import { readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../terminal/problem';
import { livePid, markOf } from './process-mark';

// A lock is a symbolic link to its holder's mark: one atomic call both takes it and says by whom.

export interface Lock {
  release(): void;
}

/** The id of the live process that holds the lock. */
export function lockHolder(path: string): number | null {
  try {
    return livePid(readlinkSync(path));
  } catch {
    return null;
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
      if (lockHolder(path) !== null) return null;
      rmSync(path, { force: true });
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
