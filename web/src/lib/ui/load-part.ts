import { toast } from './toasts.svelte';

const RETRY_MS = 3000;

export const NOT_LOADED = 'That part of the page has not loaded, as the server cannot be reached.';

export interface LoadOptions {
  /** Called at each failure. By default the person is told, once. */
  onfail?: () => void;
  /** Gives up: the promise then never settles. */
  signal?: AbortSignal;
}

function nextChance(): Promise<void> {
  return new Promise((resolve) => {
    const go = (): void => {
      clearTimeout(timer);
      removeEventListener('online', go);
      resolve();
    };
    const timer = setTimeout(go, RETRY_MS);
    addEventListener('online', go);
  });
}

/** Imports a lazily loaded part, and keeps trying while the server is out of reach. Never rejects. */
export async function loadPart<Part>(
  load: () => Promise<Part>,
  { onfail, signal }: LoadOptions = {},
): Promise<Part> {
  for (let first = true; !signal?.aborted; first = false) {
    try {
      const part = await load();
      if (!signal?.aborted) return part;
    } catch {
      if (signal?.aborted) break;
      if (onfail) onfail();
      else if (first) toast(`${NOT_LOADED} Trying again.`, { tone: 'warning' });
      await nextChance();
    }
  }
  return new Promise(() => undefined);
}

/** For a part that nobody is waiting for. */
export function loadQuietly<Part>(load: () => Promise<Part>): Promise<Part> {
  return loadPart(load, { onfail: () => undefined });
}
