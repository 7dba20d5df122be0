import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import type { Toolbox } from '../programs/toolbox';
import type { Progress } from '../terminal/progress';

export interface StoreOptions {
  home: string;
  toolbox: Toolbox;
  progress: Progress;
}

/** Writes a file that only this user can read, wholly or not at all. */
export function writeSecret(file: string, text: string): void {
  writeFileSync(`${file}.new`, text, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
}

/** The password kept in the file, made on first use. */
export function keptPassword(file: string): string {
  if (!existsSync(file)) writeSecret(file, randomBytes(24).toString('hex'));
  return readFileSync(file, 'utf8').trim();
}
