import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { lockHolder, tryLock, type Lock } from '../processes/lock';
import { messageOf, Problem } from '../terminal/problem';
import { writeSecret } from './private-store';

// The process that holds a home leaves notes in it, by which other commands find what it runs.

export interface StoreUrls {
  databaseUrl: string;
  redisUrl: string;
}

const NOTES = ['stores.json', 'url'] as const;
type Note = (typeof NOTES)[number];

function readNote(home: string, note: Note): string | null {
  try {
    return homeHolder(home) === null ? null : readFileSync(join(home, note), 'utf8');
  } catch {
    return null;
  }
}

export function writeNote(home: string, note: Note, text: string): void {
  writeSecret(join(home, note), text);
}

/** The id of the process that is using this home. */
function homeHolder(home: string): number | null {
  return lockHolder(join(home, 'lock'));
}

export function runningStores(home: string): StoreUrls | null {
  return JSON.parse(readNote(home, 'stores.json') ?? 'null') as StoreUrls | null;
}

export function runningUrl(home: string): string | null {
  return readNote(home, 'url');
}

/** Makes the home if need be, and takes it for this process. */
export function holdHome(home: string): Lock {
  let lock: Lock | null;
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 });
    lock = tryLock(join(home, 'lock'));
  } catch (error) {
    throw new Problem(`Cannot keep data in ${home} (${messageOf(error)}). Set STREAMFIDDLE_HOME.`);
  }
  if (!lock) {
    throw new Problem(
      `Another Streamfiddle (process ${homeHolder(home) ?? '?'}) is using ${home}. ` +
        'Stop it, or give this one its own STREAMFIDDLE_HOME.',
    );
  }
  const removeNotes = (): void => {
    for (const note of NOTES) rmSync(join(home, note), { force: true });
  };
  removeNotes();
  return {
    release() {
      removeNotes();
      lock.release();
    },
  };
}
