import type { RunEvent } from '@streamfiddle/core/runs';
import { isDeepStrictEqual } from 'node:util';
import { apiClient, type RunTicket } from '../api-client';
import { watchRun, type RunWatcher } from '../run-watcher';
import { until } from '../until';
import { pick, type Actor, type Random } from './actor';

const PATIENCE = { timeoutMs: 180_000 };
const ROWS_PER_SECOND = 20;
const ENDLESS = 100_000;

function counting(rows: number): { schema: string; query: string } {
  return {
    schema: `CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen',
      'rows-per-second' = '${ROWS_PER_SECOND}', 'fields.n.kind' = 'sequence',
      'fields.n.start' = '1', 'fields.n.end' = '${rows}')`,
    query: 'SELECT n FROM numbers',
  };
}

interface Attempt {
  id: string;
  rows: number;
  watcher?: RunWatcher;
}

/** Starts runs that count upwards, watches each through any server, and stops the endless ones. */
export function runner(urls: string[], random: Random): Actor {
  const attempts: Attempt[] = [];
  let done = 0;

  async function stop(ticket: RunTicket): Promise<true> {
    await apiClient(pick(urls, random)).stopRun(ticket);
    return true;
  }

  return {
    get done() {
      return done;
    },
    async act() {
      const rows = random() < 0.3 ? ENDLESS : 5 + Math.floor(random() * 30);
      const ticket = await apiClient(pick(urls, random)).startRun(counting(rows));
      const attempt: Attempt = { id: ticket.id, rows };
      attempts.push(attempt);
      const watcher = await until(() => watchRun(ticket.id, { url: pick(urls, random) }), PATIENCE);
      attempt.watcher = watcher;
      if (rows === ENDLESS) {
        await watcher.until(({ ended, results }) => ended || results[0]?.table.size, PATIENCE);
        await until(() => stop(ticket), PATIENCE);
      }
      if ((await watcher.ended(PATIENCE)).status !== 'failed') done++;
    },
    async audit() {
      const findings: string[] = [];
      for (const attempt of attempts) {
        const problem = await audit(attempt, pick(urls, random));
        if (problem) findings.push(`Run ${attempt.id} ${problem}`);
      }
      return findings;
    },
    close() {
      for (const { watcher } of attempts) watcher?.close();
    },
  };
}

async function audit({ id, rows, watcher }: Attempt, url: string): Promise<string | null> {
  if (!watcher) return 'was accepted but could not be watched.';
  const { events, state } = watcher;
  if (!state.ended) return `never ended for its viewer, who last saw it ${state.status}.`;
  if (events.some(({ seq }, index) => seq !== index + 1)) return 'had a gap or a repeat.';
  const ends = events.filter(({ type }) => type === 'ended');
  if (ends.length !== 1 || ends[0] !== events.at(-1))
    return 'did not end exactly once, at its end.';
  if (state.error && state.error.code !== 'ENGINE_LOST') return `failed: ${state.error.message}`;

  const seen = state.results[0]?.changelog.map(({ values }) => Number(values[0])) ?? [];
  if (seen.some((n, index) => n !== index + 1)) return 'showed rows out of sequence.';
  if (state.status === 'finished' && seen.length !== rows) return 'finished with rows missing.';
  const stored = await apiClient(url)
    .events(id)
    .catch((): RunEvent[] => []);
  return isDeepStrictEqual(stored, events) ? null : 'is not stored as its viewer saw it.';
}
