import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Scratch {
  path: string;
  remove(): void;
}

/** A temporary folder. */
export function scratchFolder(): Scratch {
  const path = mkdtempSync(join(tmpdir(), 'streamfiddle-test-'));
  return { path, remove: () => rmSync(path, { recursive: true, force: true, maxRetries: 10 }) };
}
