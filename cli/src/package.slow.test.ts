import * as testing from '@streamfiddle/testing';
import { execa } from 'execa';
import {
  chmodSync,
  chownSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { freePort } from './processes/ports';
import { javaProgram } from './programs/java-program';
import { mavenProgram } from './programs/maven-program';
import { createToolbox, isRoot, toolsFolder } from './programs/toolbox';
import { ROOT } from './settings/installation';
import { BREAKS, failedTests, replaceIn } from './testing/example-project.fixture';

const { apiClient, descendantsOf, runCommand, scratchFolder, spawnStack, until } = testing;
const NOBODY = { uid: 65534, gid: 65534 };
const SLOW_MS = 900_000;

const WINDOWS = `
  CREATE TABLE events (
    id INT,
    ts AS TIMESTAMPADD(SECOND, id, TIMESTAMP '2024-01-01 00:00:00.000'),
    WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
  ) WITH ('connector' = 'datagen', 'fields.id.kind' = 'sequence',
    'fields.id.start' = '1', 'fields.id.end' = '200');
  SELECT COUNT(*) AS n FROM TABLE(TUMBLE(TABLE events, DESCRIPTOR(ts), INTERVAL '30' SECOND))
  GROUP BY window_start, window_end`;
const COUNTS = 'n\n29\n30\n30\n30\n30\n30\n21\n';

/** Installs outside the checkout, and returns how an ordinary user runs the command there. */
async function install(specifier) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  chmodSync(folder.path, 0o755);
  writeFileSync(join(folder.path, 'package.json'), '{}');
  await execa('npm', ['install', '--no-audit', `--prefix=${folder.path}`, specifier], {
    cwd: folder.path,
  });

  const home = join(folder.path, 'user');
  mkdirSync(home);
  writeFileSync(join(home, 'windows.sql'), WINDOWS);
  const command = join(folder.path, 'node_modules/.bin/streamfiddle');
  const executable = [process.execPath, command];
  // Root's Node.js may lie where no other user can reach it.
  const dropsRoot =
    isRoot() && !(await execa(process.execPath, ['-v'], { ...NOBODY, reject: false })).failed;
  if (dropsRoot) chownSync(home, NOBODY.uid, NOBODY.gid);
  return {
    executable,
    cwd: home,
    account: dropsRoot ? NOBODY : undefined,
    env: {
      STREAMFIDDLE_HOME: join(home, 'data'),
      // The Postgres, Redis and Java that were installed for the checkout.
      STREAMFIDDLE_TOOLS: toolsFolder(process.env),
    },
  };
}

async function expectMainJob(stack, user, ...options) {
  const { stdout } = await runCommand(['run', 'windows.sql', '--format=csv', ...options], user);
  expect(stdout).toBe(COUNTS);
  const page = await apiClient(stack.url).get('/');
  const [script] = /_app\/immutable\/[\w/.-]+\.js/.exec(page.body);
  expect((await apiClient(stack.url).get(`/${script}`)).status).toBe(200);
}

it(
  'runs from the packed tarball, survives kill -9, and leaves nothing after Ctrl-C',
  async () => {
    const packed = scratchFolder();
    onTestFinished(packed.remove);
    await execa('npm', ['pack', `--pack-destination=${packed.path}`], { cwd: ROOT });
    const user = await install(join(packed.path, readdirSync(packed.path)[0]));

    const killed = await spawnStack(user);
    onTestFinished(killed.close);
    const room = (await apiClient(killed.url).post('/api/rooms', { query: WINDOWS })).body;
    const orphans = descendantsOf(killed.pid);
    await killed.kill('SIGKILL');

    const stack = await spawnStack({
      ...user,
      env: { ...user.env, PORT: new URL(killed.url).port },
    });
    onTestFinished(stack.close);
    await until(() => !orphans.some((orphan) => orphan.isAlive()));
    const kept = await apiClient(stack.url).get(`/api/rooms/${room.id}`, { token: room.viewToken });
    expect(kept.body.query).toBe(WINDOWS);
    await expectMainJob(stack, user);
    await expectMainJob(stack, user, '--flink=1.20');

    const children = descendantsOf(stack.pid).filter(({ name }) => name !== 'sh');
    expect(children.map(({ name }) => name)).toContain('java');
    expect(await stack.kill('SIGINT')).toBe(0);
    expect(children.filter((child) => child.isAlive())).toEqual([]);
  },
  SLOW_MS,
);

it(
  'tests the example project with only Node and Java, and fails the right test when its SQL is broken',
  async () => {
    const packed = scratchFolder();
    onTestFinished(packed.remove);
    await execa('npm', ['pack', `--pack-destination=${packed.path}`], { cwd: ROOT });
    const { executable, cwd, account } = await install(
      join(packed.path, readdirSync(packed.path)[0]),
    );
    cpSync(join(cwd, '../node_modules/streamfiddle/docs/example-project'), cwd, {
      recursive: true,
    });
    const toolbox = createToolbox(() => undefined);
    const { path: JAVA_HOME } = await toolbox.provide(javaProgram('javac', process.env.JAVA_HOME));
    const mvn = join((await toolbox.provide(mavenProgram)).path, 'mvn');
    await execa(mvn, ['--batch-mode', '--quiet', 'package'], { cwd, env: { JAVA_HOME } });

    // No program can be found or installed.
    const tools = join(cwd, 'tools');
    const env = { JAVA_HOME, PATH: tools, STREAMFIDDLE_TOOLS: tools, STREAMFIDDLE_SANDBOX: 'off' };
    const options = { executable, cwd, account, env };
    const command = await testing.spawnCommand(['test'], options);
    await command.printed(/✓/);
    const names = descendantsOf(command.pid).map(({ name }) => name);
    expect(names.filter((name) => /postgres|redis|valkey/.test(name))).toEqual([]);
    expect([await command.exited, command.stdout()]).toEqual([
      0,
      expect.stringContaining('5 passed'),
    ]);

    for (const {
      edit: [file, right, wrong],
      fails,
      says,
    } of BREAKS) {
      replaceIn(join(cwd, file), right, wrong);
      const { status, stdout } = await runCommand(['test'], options);
      expect([status, failedTests(stdout)]).toEqual([1, [fails]]);
      for (const pattern of says) expect(stdout).toMatch(pattern);
      replaceIn(join(cwd, file), wrong, right);
    }
  },
  SLOW_MS,
);

// It builds everything again from the last commit, which takes minutes.
it(
  'runs when installed from a git URL',
  async () => {
    const user = await install(`git+file://${ROOT}`);
    const stack = await spawnStack(user);
    onTestFinished(stack.close);
    await expectMainJob(stack, user);
  },
  SLOW_MS,
);

it(
  "runs as the Dockerfile's own commands lay it out, and passes its health checks",
  async () => {
    const dockerfile = readFileSync(join(ROOT, 'Dockerfile'), 'utf8').replaceAll('\\\n', '');
    const [pack, dropEngine] = dockerfile.match(/(?<=^RUN ).*\/package.*/gm);
    const checks = dockerfile.match(/(?<=^HEALTHCHECK .*CMD ).*/gm).map((text) => JSON.parse(text));
    const folder = scratchFolder();
    onTestFinished(folder.remove);
    const [worker, server] = ['worker', 'server'].map((name) => join(folder.path, name));
    await execa(pack.replaceAll('/package', worker), { shell: true, cwd: ROOT });
    await execa('cp', ['-a', worker, server]);
    await execa(dropEngine.replaceAll('/package', server), { shell: true });

    const stores = await testing.spawnStores();
    onTestFinished(stores.close);
    const env = {
      NODE_ENV: 'production',
      PORT: String(await freePort()),
      STREAMFIDDLE_WORKER_PROBE_PORT: String(await freePort()),
    };
    const image = (root) => ({
      executable: [join(root, 'bin/streamfiddle')],
      cwd: '/',
      stores,
      env,
    });
    const working = await testing.spawnWorker(image(worker));
    onTestFinished(working.close);
    const serving = await testing.spawnServer(image(server));
    onTestFinished(serving.close);

    expect(checks).toHaveLength(2);
    for (const [command, ...args] of checks) {
      const isHealthy = async () => !(await execa(command, args, { env, reject: false })).failed;
      await until(isHealthy, { timeoutMs: SLOW_MS / 3 });
    }
    writeFileSync(join(folder.path, 'windows.sql'), WINDOWS);
    await expectMainJob(serving, { ...image(server), cwd: folder.path }, `--url=${serving.url}`);
  },
  SLOW_MS,
);
