import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LOOPBACK } from '../processes/ports';
import type { Settings } from '../settings/settings';
import { runningUrl } from '../stores/home';
import { interruption } from '../terminal/interruption';
import { Problem } from '../terminal/problem';
import { printProgress as progress } from '../terminal/progress';

export const INTERRUPTED = 130;

type Work = (url: string, stopping: AbortSignal) => Promise<number>;

/** The server at `url`, else the stack that is running on this home, if one is. */
export function runningServer({ home }: Settings, url?: string): string | null {
  if (url !== undefined && !(URL.canParse(url) && /^https?:\/\//.test(url))) {
    throw new Problem(`"${url}" is not a server's address, such as http://localhost:3000.`);
  }
  return url?.replace(/\/+$/, '') ?? runningUrl(home);
}

/**
 * Does some work on the server at `url`, else on the stack that is running on this home, else on
 * a temporary stack. `stopping` aborts at Ctrl-C. Resolves with the exit status.
 */
export async function withAnyServer(
  settings: Settings,
  url: string | undefined,
  work: Work,
): Promise<number> {
  const running = runningServer(settings, url);
  return running === null ? withTemporaryServer(settings, work) : work(running, interruption());
}

export async function withTemporaryServer(settings: Settings, work: Work): Promise<number> {
  progress('A temporary Streamfiddle starts');
  const { startStack } = await import('./stack');
  const home = mkdtempSync(join(tmpdir(), 'streamfiddle-'));
  const isolated = { home, host: LOOPBACK, port: 0, databaseUrl: undefined, redisUrl: undefined };
  try {
    const stack = await startStack({ ...settings, ...isolated }, progress);
    const stopping = interruption();
    try {
      return (await stack.ready(stopping)) ? await work(stack.url, stopping) : INTERRUPTED;
    } finally {
      await stack.close();
    }
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
