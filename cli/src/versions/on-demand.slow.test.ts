import * as testing from '@streamfiddle/testing';
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { toolsFolder } from '../programs/toolbox';
import { fetchJars } from './fetch-jars';
import { pinnedJars } from './pinned-jars';

const { apiClient, descendantsOf, runCommand, until } = testing;
const flink = '1.20';
const ONE = { query: 'SELECT 1', flink };

beforeAll(() => testing.provideFlink(flink), 600_000);

function scratch() {
  const folder = testing.scratchFolder();
  onTestFinished(folder.remove);
  return folder.path;
}

/** A tools folder with this machine's programs, and no jars. */
function toolsWithoutJars() {
  const [real, tools] = [toolsFolder(process.env), scratch()];
  const programs = readdirSync(real).filter((name) => !/^flink-|lock/.test(name));
  for (const name of programs) symlinkSync(join(real, name), join(tools, name));
  return { tools, jars: () => readdirSync(tools).filter((name) => name.startsWith('flink-')) };
}

async function stackWith(env) {
  const stack = await testing.spawnStack({ env });
  onTestFinished(stack.close);
  const api = apiClient(stack.url);
  return {
    ...stack,
    api,
    standing: async () => (await api.get('/api/versions')).body.versions[1],
    engines: () => descendantsOf(stack.pid).filter(({ name }) => name === 'java').length,
  };
}

test('the first use fetches and starts it, idleness stops it, and the next starts it again', async () => {
  const { tools, jars } = toolsWithoutJars();
  const { api, standing, engines } = await stackWith({
    STREAMFIDDLE_TOOLS: tools,
    STREAMFIDDLE_IDLE_ENGINE_SECONDS: '2',
  });
  const failing = { query: 'CREATE TABLE t (monday INT)' };
  const { error } = await api.runFiddle(failing);
  const trial = await api.post('/api/versions/trials', { ...failing, error });
  expect(trial.body).toEqual({ runsOn: null, untried: flink });
  expect([(await standing()).state, jars(), engines()]).toEqual(['fetchable', [], 1]);

  const [first, abandoned] = [
    await api.startRun(ONE),
    await api.startRun({ ...ONE, query: 'SELECT 2' }),
  ];
  await until(async () => (await standing()).state === 'fetching');
  await api.stopRun(abandoned);
  expect(await api.awaitRun(abandoned.id)).toMatchObject({ status: 'stopped', stopReason: 'user' });
  expect(await api.awaitRun(first.id)).toMatchObject({ error: null, flinkVersion: '1.20.4' });
  expect(jars()).toHaveLength(1);

  await until(async () => (await standing()).state === 'asleep' && engines() === 1);
  const open = await api.startRun({
    ...ONE,
    schema: 'CREATE TABLE t (n INT)',
    query: 'TABLE t',
    data: { t: 'n' },
    keepOpen: true,
  });
  await api.sendInput(open, { table: 't', values: { n: '1' } });
  // An open run outlasts the idle time.
  await expect(until(() => engines() === 1, { timeoutMs: 4000 })).rejects.toThrow();
  await api.stopRun(open);
  await until(() => engines() === 1);
}, 300_000);

test('with no network a run says so, and one from a stranger never fetches', async () => {
  const { tools, jars } = toolsWithoutJars();
  const home = scratch();
  const nobodyListens = `http://127.0.0.1:${await testing.freePort()}`;
  mkdirSync(join(home, '.m2'));
  writeFileSync(
    join(home, '.m2', 'settings.xml'),
    `<settings><mirrors><mirror><id>off</id><mirrorOf>*</mirrorOf><url>${nobodyListens}</url></mirror></mirrors></settings>`,
  );
  const { api, standing } = await stackWith({
    STREAMFIDDLE_TOOLS: tools,
    MAVEN_OPTS: `-Duser.home=${home}`,
  });
  const message = 'Flink 1.20 could not be fetched. Maven could not reach its repository.';
  expect((await api.runFiddle(ONE)).error.message).toContain(message);
  expect((await api.post('/api/checks', ONE)).body.error).toContain(message);
  expect((await api.runFiddle({ query: 'SELECT 1' })).error).toBeNull();

  const headers = { 'x-forwarded-for': '192.0.2.1' };
  const { status, body } = await api.post('/api/runs', ONE, { headers });
  // It may be queued before the server has heard that its worker may no longer fetch.
  if (status === 202) await api.stopRun(body);
  await until(async () => (await standing()).state === 'unavailable');
  expect(await api.post('/api/runs', ONE)).toMatchObject({
    status: 409,
    body: {
      code: 'VERSION_UNAVAILABLE',
      error: expect.stringContaining('streamfiddle fetch 1.20'),
    },
  });
  expect(jars()).toEqual([]);
});

test('a stack for others fetches nothing, and serves what its operator then fetches', async () => {
  const { tools, jars } = toolsWithoutJars();
  const env = { STREAMFIDDLE_TOOLS: tools };
  const { api, standing } = await stackWith({ ...env, PUBLIC_URL: 'http://fiddle.test' });
  for (const path of ['/api/runs', '/api/checks', `/api/versions/${flink}/start`]) {
    expect((await api.post(path, ONE)).status).toBe(409);
  }
  expect(jars()).toEqual([]);
  expect((await runCommand(['fetch', flink], { env })).stdout).toContain('Flink 1.20.4 is ready');
  await until(async () => (await standing()).state === 'asleep');
  expect((await api.runFiddle(ONE)).error).toBeNull();
}, 300_000);

test('runs go only to workers that serve their version', async () => {
  const stack = await stackWith({ STREAMFIDDLE_FLINK_VERSIONS: '2.3' });
  expect((await stack.api.post('/api/runs', ONE)).body.error).toContain('turned off');
  const worker = await testing.spawnWorker({
    stores: stack,
    env: { STREAMFIDDLE_FLINK_VERSIONS: flink },
  });
  onTestFinished(worker.close);
  await until(async () => (await stack.standing()).state === 'ready');
  const named = ['2.3', flink, flink, '2.3', '2.3', flink];
  const runs = await Promise.all(named.map((each) => stack.api.runFiddle({ ...ONE, flink: each })));
  expect(runs.map(({ flinkVersion }) => flinkVersion.replace(/\.\d+$/, ''))).toEqual(named);
  expect(stack.engines()).toBe(1);
});

test('a jar that is not as it is pinned is refused, and nothing is kept', async () => {
  const [good, other] = pinnedJars(flink).sort((a, b) => a.bytes - b.bytes);
  const folder = join(scratch(), 'jars');
  const fetching = fetchJars([good, { ...other, sha256: good.sha256 }], folder, { mvn: 'mvn' });
  await expect(fetching).rejects.toThrow(`${other.artifact}-${other.version}.jar does not have`);
  expect([existsSync(folder), existsSync(`${folder}.partial`)]).toEqual([false, false]);
});
