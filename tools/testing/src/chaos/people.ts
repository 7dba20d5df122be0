import type { RunRequestInput } from '@streamfiddle/core/runs';
import { apiClient, type RunTicket } from '../api-client';
import type { Actor } from './actor';

export const PATIENCE = { timeoutMs: 180_000 };
const NOTABLE_MS = 700;

/** The queue takes turns between people, whom it tells apart by this header. */
export async function startAs(
  person: string,
  url: string,
  request: RunRequestInput,
): Promise<RunTicket> {
  const headers = { 'x-streamfiddle-client': person };
  const { status, body } = await apiClient(url).post<RunTicket>(
    '/api/runs',
    { ...request, fresh: true },
    { headers },
  );
  if (status >= 300) throw new Error(`The server answered ${status}: ${JSON.stringify(body)}`);
  return body;
}

export interface TimedActor extends Actor {
  readonly longestMs: number;
}

/** Each piece of its work must succeed. `work` throws if it does not. */
function timed(name: string, work: (round: number) => Promise<void>): TimedActor {
  const problems = new Set<string>();
  let done = 0;
  let longestMs = 0;
  return {
    get done() {
      return done;
    },
    get longestMs() {
      return longestMs;
    },
    async act() {
      const began = performance.now();
      await work(done++).catch((error: unknown) => problems.add(`${name}: ${String(error)}`));
      longestMs = Math.max(longestMs, performance.now() - began);
    },
    audit: () => Promise.resolve([...problems]),
  };
}

/** Starts one short run after another. */
export function newcomer(url: string): TimedActor {
  return timed('A new run', async (round) => {
    const { id } = await startAs('newcomer', url, { query: `SELECT ${round} + 1` });
    const { status, results, error } = await apiClient(url).awaitRun(id);
    if (results[0]?.table[0]?.[0] !== String(round + 1))
      throw new Error(`It ${status} without its row. ${error?.message ?? ''}`);
  });
}

/** Asks for what needs no job: health, the examples, and saving a fiddle. */
export function visitor(url: string, report?: (message: string) => void): TimedActor {
  const api = apiClient(url);
  return timed('A request', async (round) => {
    const read = ['/api/health', '/api/examples'][round % 3];
    const began = performance.now();
    const { status } = await (read
      ? api.get(read)
      : api.post('/api/fiddles', { query: `SELECT ${round}` }));
    const ms = Math.round(performance.now() - began);
    if (ms > NOTABLE_MS) report?.(`${read ?? 'Saving a fiddle'} took ${ms} ms`);
    // Health may say that the engine is being replaced.
    if (read === '/api/health' && status === 503) return;
    if (status >= 300) throw new Error(`The server answered ${status}.`);
  });
}
