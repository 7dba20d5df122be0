import type { CreatedRoom } from '@streamfiddle/core/rooms';
import type { Rule, Stream } from '@streamfiddle/core/rules';
import { apiClient } from '../api-client';
import { watchRun, type RunWatcher } from '../run-watcher';
import type { Actor } from './actor';
import { PATIENCE } from './people';

const EVENTS_PER_SECOND = 50;

/** Each counts the events: without state, with a fixed amount, and with more for each. */
const RULES = [
  'SELECT transactionId FROM source_table',
  'SELECT COUNT(*) FROM source_table',
  'SELECT DISTINCT transactionId FROM source_table',
];

/** Keeps three rules running on a room's stream. None may miss or repeat an event. */
export async function ruleKeeper(url: string): Promise<Actor> {
  const api = apiClient(url);
  const { body: room } = await api.post<CreatedRoom>('/api/rooms', { example: 'fraud-rules' });
  const path = `/api/rooms/${room.id}`;
  const token = room.editToken;
  const setStream = async (settings: object): Promise<Stream> =>
    (await api.put<Stream>(`${path}/stream`, settings, { token })).body;
  async function removeRules(): Promise<void> {
    for (const { id } of (await api.get<Rule[]>(`${path}/rules`, { token })).body)
      await api.delete(`${path}/rules/${id}`, { token });
  }
  await removeRules();
  await setStream({ running: true, eventsPerSecond: EVENTS_PER_SECOND });
  const watchers: RunWatcher[] = [];
  for (const sql of RULES) {
    const rule = await api.post<Rule>(
      `${path}/rules`,
      { name: 'r', sql, from: 'start' },
      { token },
    );
    if (rule.status >= 300) throw new Error(`A rule was refused: ${JSON.stringify(rule.body)}`);
    watchers.push(await watchRun(rule.body.runId, { url }));
  }
  const countsOf = ({ state }: RunWatcher): number[] =>
    state.results[0]?.changelog
      .filter(({ kind }) => kind !== '-U')
      .map(({ values }) => Number(values[0])) ?? [];
  for (const watcher of watchers) await watcher.until(() => countsOf(watcher).length, PATIENCE);

  return {
    get done() {
      return Math.min(...watchers.map((watcher) => countsOf(watcher).length));
    },
    act: () => Promise.resolve(),
    async audit() {
      const { emitted } = await setStream({ running: false });
      const findings: string[] = [];
      for (const [index, watcher] of watchers.entries()) {
        await watcher.until(() => countsOf(watcher).length >= emitted).catch(() => undefined);
        const counts = countsOf(watcher);
        const { ended, error } = watcher.state;
        if (ended) findings.push(`Rule ${index} has ended. ${error?.message ?? ''}`);
        else if (counts.length !== emitted || counts.some((count, at) => count !== at + 1))
          findings.push(`Rule ${index} has missed or repeated some of ${emitted} events.`);
      }
      await removeRules();
      return findings;
    },
    close() {
      for (const watcher of watchers) watcher.close();
    },
  };
}
