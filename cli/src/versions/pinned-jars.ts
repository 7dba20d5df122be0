import type { Flink } from '@streamfiddle/core/fiddles';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../settings/installation';

/** One line of a version's jars.txt. */
export interface PinnedJar {
  folder: string;
  group: string;
  artifact: string;
  version: string;
  bytes: number;
  sha256: string;
}

/** What a version that is not built in needs: its list of jars, its own classes, and its build. */
export function versionFolder(flink: Flink): string {
  return join(ROOT, 'flink-pool', 'engine', 'versions', flink);
}

/** The words of each line, without comments. */
export function readTable(path: string): string[][] {
  const lines = readFileSync(path, 'utf8').split('\n');
  return lines.filter((line) => /^[^#]/.test(line)).map((line) => line.trim().split(/\s+/));
}

export function pinnedJars(flink: Flink): PinnedJar[] {
  const lines = readTable(join(versionFolder(flink), 'jars.txt'));
  return lines.map(([folder = '', coordinates = '', bytes, sha256 = '']) => {
    const [group = '', artifact = '', version = ''] = coordinates.split(':');
    return { folder, group, artifact, version, bytes: Number(bytes), sha256 };
  });
}

export function fileNameOf({ artifact, version }: PinnedJar): string {
  return `${artifact}-${version}.jar`;
}

export function sha256Of(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Read from the jars themselves, since a version's parts may be of different patches. */
export function releaseOf(jars: PinnedJar[]): { release: string; parts: string } {
  const patchOf = (name: string): string =>
    jars.find(({ artifact }) => artifact.startsWith(name))?.version ?? 'unknown';
  const release = patchOf('flink-table-planner');
  const [runtime, gateway] = [patchOf('flink-runtime'), patchOf('flink-sql-gateway')];
  return { release, parts: `planner ${release}, runtime ${runtime}, gateway ${gateway}` };
}
