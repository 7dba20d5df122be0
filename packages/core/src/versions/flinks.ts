// No zod here: the page needs these in its first load.
import { CHOICES, type Flink } from '../fiddles/choices';
import type { VersionStanding } from './standing';

export const FLINKS = CHOICES.flink;

/** The version that a release, such as 1.20.4, belongs to. */
export function flinkOfRelease(release: string | null | undefined): Flink | undefined {
  return FLINKS.find((flink) => release?.startsWith(`${flink}.`));
}

export function otherFlinks(flink: Flink): Flink[] {
  return FLINKS.filter((other) => other !== flink);
}

/** A sentence on what someone who wants this version is waiting for. Null if nothing is under way. */
export function describeWait({ flink, state, download }: VersionStanding): string | null {
  if (state === 'starting') return `Starting Flink ${flink}.`;
  if (state !== 'fetching' || !download) return null;
  const [arrived, all] = [download.arrived, download.bytes].map((bytes) => Math.round(bytes / 1e6));
  return `Fetching Flink ${flink}: ${String(arrived)} of ${String(all)} MB.`;
}
