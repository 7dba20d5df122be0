import { until } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ownExecutor, PATIENT } from './executor.fixture';
import { startSessionCluster } from './session-cluster.fixture';

const SILENT = {
  schema: "CREATE TABLE noise (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '5')",
  // One row, and then none.
  query: 'SELECT DISTINCT n IS NULL FROM noise',
};
const CLICKS = {
  schema: `CREATE TABLE clicks (page STRING, ts TIMESTAMP(3), seen AS PROCTIME(), WATERMARK FOR ts AS ts);
    CREATE TABLE pages (page STRING, title STRING);
    CREATE TABLE owners (page STRING, name STRING) WITH ('connector' = 'faker',
      'fields.page.expression' = 'x', 'fields.name.expression' = '#{regexify ''a{3}''}')`,
  data: {
    clicks: 'page,ts\n雪,2024-01-01 10:00:01\n雪,2024-01-01 10:00:11\n雪,2024-01-01 10:00:02',
    pages: 'page,title\n雪,Snow',
  },
  query: `SELECT title, name, COUNT(*) FROM clicks
    JOIN pages FOR SYSTEM_TIME AS OF seen ON clicks.page = pages.page
    JOIN owners FOR SYSTEM_TIME AS OF seen ON clicks.page = owners.page
    GROUP BY title, name, TUMBLE(ts, INTERVAL '10' SECOND)`,
};

let cluster;
let executor;

beforeAll(async () => {
  cluster = await startSessionCluster();
  executor = ownExecutor({ cluster: { url: cluster.url, engineHost: '127.0.0.1' } });
  await Promise.all([cluster.ready(), executor.enginePid()]);
});

afterAll(() => Promise.all([executor.close(), cluster.close()]));

const clusterHas = (figures) =>
  until(async () => {
    const overview = await cluster.overview();
    return Object.entries(figures).every(([name, value]) => overview[name] === value);
  }, PATIENT);

test('table data, lookups and faker run on the cluster; a traced run stays on the engine', async () => {
  for (const trace of [false, true]) {
    const run = executor.start({ ...CLICKS, trace });
    expect(await run.outcome).toMatchObject({ status: 'finished', error: null });
    // The third click is late, which shows that watermarks travel with the rows.
    const counts = run.state.results[0].changelog.map(({ values }) => values.join());
    expect(counts).toEqual(['Snow,aaa,1', 'Snow,aaa,1']);
    await clusterHas({ 'jobs-finished': 1 });
  }
});

test("a job ends on Stop, and when its run's engine is killed", async () => {
  const [stopped, orphaned] = [executor.start(SILENT), executor.start(SILENT)];
  await Promise.all([stopped.hasRows(), orphaned.hasRows()]);
  await clusterHas({ 'jobs-running': 2, 'slots-available': 0 });
  await until(async () => (await executor.status()).runningJobs === 2);
  await stopped.stop();
  await clusterHas({ 'jobs-running': 1, 'jobs-cancelled': 1 });
  process.kill(await executor.enginePid(), 'SIGKILL');
  expect(await orphaned.outcome).toMatchObject({ error: { code: 'ENGINE_LOST' } });
  await clusterHas({ 'jobs-running': 0 });
});
