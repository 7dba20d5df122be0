import { notFound } from '../http/refusal';
import type { RunInfo, Runs } from './runs';

/** A private run is refused exactly as one that does not exist. */
export async function findPublicRun(runs: Runs, id: string): Promise<RunInfo> {
  const run = await runs.find(id);
  if (!run || run.private) throw notFound('run');
  return run;
}
