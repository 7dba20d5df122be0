import { isTestFileName } from '@streamfiddle/test-files/format';
import { readdirSync, statSync } from 'node:fs';
import { join, normalize, resolve } from 'node:path';
import { codeOf, messageOf, Problem } from '../terminal/problem';

/** Builds copy their test resources into the last three. */
const SKIPPED_FOLDER = /^(\..*|node_modules|target|build|dist)$/;

export interface Found {
  files: string[];
  /** Where another test file could appear. */
  folders: string[];
}

/** The files among the paths, and each `*.test.yaml` in and below the folders. */
export function findTestFiles(paths: readonly string[]): Found {
  const files = new Map<string, string>();
  const folders: string[] = [];
  function search(folder: string): void {
    folders.push(folder);
    const entries = readdirSync(folder, { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      if (entry.isDirectory() && !SKIPPED_FOLDER.test(entry.name)) search(path);
      else if (!entry.name.startsWith('.') && isTestFileName(entry.name))
        files.set(resolve(path), path);
    }
  }
  for (const path of paths) {
    try {
      if (statSync(path).isDirectory()) search(path);
      else files.set(resolve(path), normalize(path));
    } catch (error) {
      throw new Problem(codeOf(error) === 'ENOENT' ? `${path} does not exist.` : messageOf(error));
    }
  }
  return { files: [...files.values()], folders };
}
