import { runRequestSchema } from '@streamfiddle/core/runs';
import { firstExample } from '@streamfiddle/examples';
import type { Runs } from '../runs/runs';

/** With no worker, or none that is free, a first visit goes without. */
const PATIENCE_MS = 10_000;
const RETRY_MS = 30_000;

/**
 * The id of a finished, traced run of the first example, or null while there can be none. Every
 * visitor gets the same one, so that opening the page costs Flink nothing.
 */
export function createFirstRun(runs: Runs): () => Promise<string | null> {
  const request = runRequestSchema.parse({ ...firstExample, trace: true });
  let latest: Promise<string | null> | undefined;
  let madeAt = 0;

  async function make(): Promise<string | null> {
    const { id } = await runs.submit(request, { owner: 'first visit' });
    const { status, ended } = await runs.wait(id, AbortSignal.timeout(PATIENCE_MS));
    if (!ended) await runs.stop(id);
    return status === 'finished' ? id : null;
  }

  return async () => {
    const asked = latest;
    if (asked) {
      const id = await asked;
      // A run that no link holds is removed after a while.
      const serves = id === null ? performance.now() - madeAt < RETRY_MS : await runs.find(id);
      if (serves) return id;
    }
    if (!latest || latest === asked) {
      madeAt = performance.now();
      latest = make().catch(() => null);
    }
    return latest;
  };
}
