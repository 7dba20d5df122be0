import type { RunState, StopReason } from '@streamfiddle/core/runs';
import { count } from '$lib/ui/format';

const EXPLANATIONS: Record<StopReason, string | null> = {
  user: null,
  rows: 'Stopped at the limit on rows. The rows so far are kept.',
  bytes: 'Stopped at the limit on the size of a changelog. The rows so far are kept.',
  time: 'Stopped at the time limit. The rows so far are kept.',
  unwatched: 'Stopped because nobody was watching. The rows so far are kept.',
  shutdown: 'Stopped because the server shut down. Run it again.',
};

export interface StopExplanation {
  text: string;
  /** Updates used the limit up, and batch mode sends none. */
  batchHelps: boolean;
}

/** Why a run was stopped; null where that was its user's doing. */
export function explainStop({ stopReason, results }: RunState): StopExplanation | null {
  const text = stopReason && EXPLANATIONS[stopReason];
  if (!text) return null;
  const changes = results.reduce((sum, { changelog }) => sum + changelog.length, 0);
  const updates = results.some(({ changelog, table }) => changelog.length > table.size);
  if (!updates || (stopReason !== 'rows' && stopReason !== 'bytes')) {
    return { text, batchHelps: false };
  }
  const limit = stopReason === 'rows' ? 'rows' : 'the size of a changelog';
  return {
    text: `Stopped at the limit on ${limit}, after ${count(changes, 'change')}, so these values are not final. In streaming every update counts; batch mode gives only the final rows.`,
    batchHelps: true,
  };
}
