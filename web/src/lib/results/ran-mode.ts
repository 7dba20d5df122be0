import type { Mode } from '@streamfiddle/core/fiddles';
import type { JobState, RunState } from '@streamfiddle/core/runs';

export function jobOf({ jobs }: RunState, result: number): JobState | undefined {
  return jobs.find((job) => job.results.includes(result));
}

/** The mode that gave a result, which a SET can make differ from the fiddle's. */
export function ranMode(run: RunState, result: number): Mode | undefined {
  return jobOf(run, result)?.mode;
}
