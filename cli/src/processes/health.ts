import { setTimeout as sleep } from 'node:timers/promises';

const HEALTH_POLL_MS = 100;

/** Waits until the server can serve a run. False if the signal came first. */
export async function becomesHealthy(url: string, signal: AbortSignal): Promise<boolean> {
  while (!signal.aborted) {
    const response = await fetch(`${url}/api/health`, { signal }).catch(() => null);
    await response?.body?.cancel();
    if (response?.ok) return true;
    await sleep(HEALTH_POLL_MS);
  }
  return false;
}
