import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { RunState } from '@streamfiddle/core/runs';
import { dependsOnClockOrChance } from '@streamfiddle/core/trace';

interface Comparison {
  ours: RunState;
  theirs: RunState | undefined;
  /** The variant, as it is run. */
  fiddle: Fiddle;
  /** Our input had not ended. */
  open: boolean;
}

function wasCutShort(run: RunState | undefined, open: boolean): boolean {
  if (run?.status !== 'stopped' && run?.status !== 'failed') return false;
  // A run with open input can end in no other way, and has by then read all that there is.
  return (
    !open || run.status === 'failed' || run.stopReason === 'rows' || run.stopReason === 'bytes'
  );
}

/** What besides the variant itself can make the two sides differ. */
export function caveatOf({ ours, theirs, fiddle, open }: Comparison): string | null {
  if (wasCutShort(ours, open))
    return 'This run did not get to the end of its input, so its rows are not final.';
  if (wasCutShort(theirs, fiddle.keepOpen))
    return 'The variant was stopped at a limit, so its rows are not final.';
  if (open && !fiddle.keepOpen) {
    return 'This run’s input has not ended, so it may be holding rows back. Batch mode reads to the end.';
  }
  return ours.jobs.some(dependsOnClockOrChance)
    ? 'This SQL depends on the clock or on chance, so any two runs may differ.'
    : null;
}
