import { setTimeout as sleep } from 'node:timers/promises';
import type { Engine } from './engine';
import { EngineLostError } from './errors';

export const STOPPED_ANSWERING = 'The engine stopped answering.';

const LOOKS = 10;

/** Ends the engine if the work takes too long. */
export async function orEnd<Result>(
  engine: Engine,
  work: Promise<Result>,
  limitMs: number,
): Promise<Result> {
  const deadline = setTimeout(() => {
    engine.end(new EngineLostError('failed', STOPPED_ANSWERING));
  }, limitMs);
  try {
    return await work;
  } finally {
    clearTimeout(deadline);
  }
}

/**
 * False if, before the request has settled, the engine says nothing at all for `silenceMs`. That is
 * counted in looks, because this process may be the one that stood still.
 */
export async function answers(
  engine: Engine,
  request: Promise<unknown>,
  silenceMs: number,
): Promise<boolean> {
  const settled = request.then(
    () => true,
    () => true,
  );
  const lookMs = silenceMs / LOOKS;
  for (let looks = 0; looks < LOOKS; looks = engine.silentMs < lookMs ? 0 : looks + 1) {
    if (await Promise.race([settled, sleep(lookMs, false, { ref: false })])) return true;
  }
  return false;
}
