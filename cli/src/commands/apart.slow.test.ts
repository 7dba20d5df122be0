import { apiClient, descendantsOf, spawnCluster, until, watchRun } from '@streamfiddle/testing';
import { runChaos } from '@streamfiddle/testing/chaos';
import { afterAll, beforeAll, expect, it } from 'vitest';

const OPEN_RUNS = 3;
const endless = {
  schema: "CREATE TABLE ticks (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '10')",
  query: 'SELECT n FROM ticks',
};
const hasRows = ({ results }) => results[0]?.changelog.length;
let cluster;

beforeAll(async () => {
  cluster = await spawnCluster(2, { env: { STREAMFIDDLE_OPEN_RUNS_PER_WORKER: `${OPEN_RUNS}` } });
}, 300_000);
afterAll(() => cluster.close());

/** More runs than one worker may hold, started at one server and watched at the other. */
function fillBothWorkers() {
  return Promise.all(
    Array.from({ length: OPEN_RUNS + 1 }, async () => {
      const ticket = await apiClient(cluster.urls[0]).startRun(endless);
      const watcher = await watchRun(ticket.id, { url: cluster.urls[1] });
      await watcher.until(hasRows);
      return { ticket, watcher };
    }),
  );
}

it('shares runs between two workers, and serves each through either server', async () => {
  const runs = await fillBothWorkers();
  const api = apiClient(cluster.urls[1]);
  const health = async () => (await api.get('/api/health')).body;
  await until(async () => (await health()).runningJobs === runs.length);
  for (const { ticket, watcher } of runs) {
    await api.stopRun(ticket);
    expect(await watcher.ended()).toMatchObject({ stopReason: 'user' });
  }
  await until(async () => (await health()).runningJobs === 0);

  for (const worker of cluster.workers) {
    const entries = worker.stdout().trim().split('\n').map(JSON.parse);
    expect(entries.some(({ runId }) => runs.some(({ ticket }) => ticket.id === runId))).toBe(true);
  }
});

it('loses nothing while each part is killed and frozen under load', async () => {
  const outcome = await runChaos(cluster, { seed: 1, rounds: 1, longestFreezeMs: 1000 });
  expect(outcome).toMatchObject({ faults: 10, findings: [] });
}, 400_000);

it('drains on SIGTERM: viewers hear why their runs ended, and no engine stays', async () => {
  const runs = await fillBothWorkers();
  const engines = cluster.workers.flatMap(({ pid }) => descendantsOf(pid));
  const terminate = (parts) => Promise.all(parts.map((part) => part.kill('SIGTERM')));
  expect(await terminate(cluster.workers)).toEqual([0, 0]);
  for (const { watcher } of runs) {
    expect(await watcher.ended()).toMatchObject({ status: 'stopped', stopReason: 'shutdown' });
  }
  expect(engines.filter((engine) => engine.name === 'java' && engine.isAlive())).toEqual([]);
  expect(await terminate(cluster.servers)).toEqual([0, 0]);
});
