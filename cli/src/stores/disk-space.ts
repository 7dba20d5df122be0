import { statfs } from 'node:fs/promises';

/** Postgres takes space for its log 16 MB at a time, and stops if it cannot. */
const LEAST_FREE_BYTES = 16 * 1024 ** 2;

/** False where it cannot be told. */
export async function isDiskFull(folder: string): Promise<boolean> {
  const disk = await statfs(folder).catch(() => null);
  // Some network file systems report no size at all.
  return disk !== null && disk.blocks > 0 && disk.bavail * disk.bsize < LEAST_FREE_BYTES;
}
