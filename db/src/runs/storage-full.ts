import type { RunOutcome } from '@streamfiddle/core/runs';

/** A worker stops its runs once Redis has refused to write for this long. */
export const FULL_PATIENCE_MS = 2000;
/** By now it has also given up on the rest of their logs, so readers may tell of the end. */
export const STRANDED_MS = 8000;

/** The end of a run whose log could not be written. */
export const STORAGE_FULL: Omit<RunOutcome, 'elapsedMs'> = {
  status: 'failed',
  stopReason: null,
  error: {
    code: 'ENGINE_LOST',
    message: "The server's storage is full, so this run could not go on.",
    hint: 'Run it again when its operator has made room.',
  },
  repeatable: false,
};

const POSTGRES_DISK_FULL = '53100';

/** Whether Redis or Postgres refused a write for lack of disk or memory. */
export function isStorageFull(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code } = (error.cause ?? error) as { code?: string };
  const refusedByRedis = error.name === 'ReplyError' && /\b(MISCONF|OOM)\b/.test(error.message);
  return refusedByRedis || code === POSTGRES_DISK_FULL;
}
