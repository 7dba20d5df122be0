import { apiClient } from '../api-client';
import { watchRun } from '../run-watcher';
import type { Actor, Random } from './actor';
import { PATIENCE, startAs } from './people';

const FIDDLE = {
  schema: 'CREATE TABLE taps (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)',
  data: { taps: 'n,ts\n1,2024-01-01 00:00:00' },
  keepOpen: true,
  trace: true,
};

/** Each gives its changelog for the numbers that were sent, ten seconds apart. */
const EXERCISES: [query: string, changes: (numbers: number[]) => string[]][] = [
  ['SELECT n FROM taps', (numbers) => numbers.map((n) => `+I${n}`)],
  [
    'SELECT SUM(n) FROM taps',
    (numbers) => {
      let sum = 0;
      return numbers.flatMap((n) => (sum ? [`-U${sum}`, `+U${(sum += n)}`] : [`+I${(sum = n)}`]));
    },
  ],
  [
    `SELECT SUM(n) FROM TABLE(TUMBLE(TABLE taps, DESCRIPTOR(ts), INTERVAL '10' SECOND))
      GROUP BY window_start, window_end`,
    (numbers) => numbers.slice(0, -1).map((n) => `+I${n}`),
  ],
];

/** Keeps one traced run open and sends events into it. It must never fail, restart or differ. */
export async function learner(url: string, number: number, random: Random): Promise<Actor> {
  const api = apiClient(url);
  const [query, changes] = EXERCISES[number % EXERCISES.length] as (typeof EXERCISES)[0];
  const ticket = await startAs(`learner-${number}`, url, { ...FIDDLE, query });
  const watcher = await watchRun(ticket.id, { url });
  const steps = (): number => watcher.state.trace?.steps.length ?? 0;
  await watcher.until(() => steps() > 0, PATIENCE);
  const numbers = [1];
  const problems: string[] = [];
  return {
    get done() {
      return numbers.length - 1;
    },
    async act() {
      const n = 1 + Math.floor(random() * 99);
      const time = new Date(Date.UTC(2024, 0, 1, 0, 0, 10 * numbers.length)).toISOString();
      const values = [n, time.slice(0, 19).replace('T', ' ')];
      await api.sendInput(ticket, { table: 'taps', values }).then(
        () => numbers.push(n),
        (error: unknown) => problems.push(`could not send an event. ${String(error)}`),
      );
    },
    async audit() {
      await watcher.until(() => steps() >= numbers.length).catch(() => undefined);
      const { ended, status, error, results } = watcher.state;
      if (ended) problems.unshift(`has ${status}. ${error?.message ?? ''}`);
      if (watcher.events.some(({ type }) => type === 'restarted')) problems.push('started again.');
      const seen = results[0]?.changelog.map(({ kind, values }) => kind + String(values[0]));
      if (String(seen) !== String(changes(numbers)))
        problems.push('has other rows than it should.');
      if (steps() !== numbers.length) problems.push('does not have one step for each event.');
      await api.stopRun(ticket);
      return problems.slice(0, 1).map((problem) => `The run of learner ${number} ${problem}`);
    },
    close: () => watcher.close(),
  };
}
