import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { examples } from '@streamfiddle/examples';
import { sentInputs, writeTestFile } from '@streamfiddle/test-files/format';
import * as testing from '@streamfiddle/testing';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import {
  copyExample,
  failedTests,
  replaceIn,
  writeFiles,
} from '../testing/example-project.fixture';

const {
  apiClient,
  buildJar,
  descendantsOf,
  runCommand,
  scratchFolder,
  sharedStack,
  spawnCommand,
  until,
} = testing;

function project(files = {}) {
  const folder = scratchFolder();
  onTestFinished(folder.remove);
  writeFiles(folder.path, files);
  return folder.path;
}

async function example() {
  const cwd = project();
  copyExample(cwd);
  const build = () => buildJar(join(cwd, 'src/main/java'), join(cwd, 'target/functions.jar'));
  await build();
  return { cwd, build };
}

const COUNTS = `CREATE TABLE t (k STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts);
CREATE TABLE counts (k STRING, n BIGINT);
INSERT INTO counts SELECT k, COUNT(*) FROM t GROUP BY k;`;

it(
  'reruns what a change affects, on one engine until a jar is rebuilt',
  { timeout: 300_000 },
  async () => {
    const { cwd, build } = await example();
    const command = await spawnCommand(['test', '--watch'], { cwd });
    onTestFinished(command.close);
    await command.printed(/5 passed[^]*Waiting/);
    const engines = () =>
      descendantsOf(command.pid)
        .filter(({ name }) => name === 'java')
        .map(({ pid }) => pid);
    const first = engines();
    async function after(change, ending = /\n5 tests: .*\n/) {
      const before = command.stdout().length;
      await change();
      await until(() => ending.test(command.stdout().slice(before)), { timeoutMs: 100_000 });
      return command.stdout().slice(before);
    }

    const tests = join(cwd, 'tests/totals.test.yaml');
    const one = await after(() => {
      // As an editor saves.
      writeFileSync(`${tests}.new`, readFileSync(tests, 'utf8').replace('2,NO\n', '2,SE\n'));
      renameSync(`${tests}.new`, tests);
    });
    expect(one.match(/[✓✗]/g)).toEqual(['✗']);
    expect(one).toContain('5 tests: 1 failed, 4 passed');
    await after(() => replaceIn(tests, 'tests:', 'test:'), /could not be run/);
    await after(() => replaceIn(tests, 'test:', 'tests:'));
    const rows = await after(() => replaceIn(join(cwd, 'tests/orders.csv'), '7.00', '8.00'));
    expect(failedTests(rows)).toEqual(['orders add up by minute and country']);
    expect(engines()).toEqual(first);

    replaceIn(
      join(cwd, 'src/main/java/com/example/CountryCode.java'),
      '"norge", "NO"',
      '"norge", "SE"',
    );
    expect(await after(build)).toContain('✓ each spelling of a country');
    expect(engines()).toHaveLength(1);
    const children = descendantsOf(command.pid).filter(({ name }) => name === 'java');
    await command.kill('SIGINT');
    expect([await command.exited, children.filter((child) => child.isAlive())]).toEqual([130, []]);
  },
);

it('updates only what differs, and keeps comments, line ends and the columns that were chosen', async () => {
  const file = (blank, changed) =>
    `\uFEFF# About counts.
sql: job.sql # the job
given:
  t: |
    k,ts
    a,2024-01-01 10:00:01
    a,2024-01-01 10:00:02
tests:
  - name: blank
    expect:
      counts:${blank}
  - name: right
    expect: { counts: "n; k\\n2.0; a" }
  - name: changed
    expect:
      counts:
        changelog: | # kinds first
          _kind,n
${changed}

  # The last word.
  - name: in a file
    expect: { counts: { file: counts.csv } }
`.replaceAll('\n', '\r\n');
  const cwd = project({
    'job.sql': COUNTS,
    'counts.csv': 'k\r\nb\r\n',
    'a.test.yaml': file('', '          +I,7'),
  });
  expect(await runCommand(['test', '--update'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('3 updated, 1 passed'),
  });
  expect(readFileSync(join(cwd, 'a.test.yaml'), 'utf8')).toBe(
    file(
      ' |\n        k,n\n        a,2',
      ['+I,1', '-U,1', '+U,2'].map((row) => `          ${row}`).join('\n'),
    ),
  );
  expect(readFileSync(join(cwd, 'counts.csv'), 'utf8')).toBe('k\r\na\r\n');
});

it('keeps input open, moves a clock, and refuses a name that stands for nothing', async () => {
  const cwd = project({
    'a.test.yaml': `schema: |
  CREATE TABLE t (k STRING, ts TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR ts AS ts);
  CREATE VIEW timed AS SELECT COUNT(*) AS n FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(pt), INTERVAL '1' MINUTE))
    GROUP BY window_start, window_end;
query: SELECT COUNT(*) AS n FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' MINUTE)) GROUP BY window_start, window_end
given: {t: "k,ts\\na,2024-01-01 10:00:01"}
tests:
  - {name: ended, expect: {result: "n\\n1"}}
  - {name: open, keepOpen: true, expect: {result: n}}
  - {name: released, send: [{table: t, watermark: '2024-01-01 10:01:00'}], expect: {result: "n\\n1"}}
  - {name: sent end, send: [{end: true}], expect: {result: "n\\n1"}}
  - {name: too early, clock: manual, send: [{advanceMs: 59000}], expect: {timed: n}}
  - {name: in time, clock: manual, send: [{advanceMs: 61000}], expect: {timed: "n\\n1"}}
  - {name: batch, mode: batch, expect: {result: "n\\n1"}}
  - {name: held, keepOpen: true, expect: {result: "n\\n1"}}
  - {name: no sink, expect: {timd: n}}
  - {name: no table, given: {u: k}, expect: {result: n}}
  - {name: bad event, send: [{table: t, values: [a, noon]}], expect: {result: n}}
`,
  });
  const { status, stdout } = await runCommand(['test'], { cwd });
  expect(stdout).toContain('11 tests: 1 failed, 3 malformed, 7 passed');
  expect(stdout).toMatch(/result is empty, and should have 1 row[^]*row 1 of t .*\n.*watermark/);
  expect(stdout).toContain(
    'a.test.yaml:16:30: The SQL has no sink, view or CTE named timd. A test can expect: result, timed.',
  );
  expect(stdout).toContain('a.test.yaml:17:30: The SQL declares no table u.');
  expect(stdout).toMatch(/a\.test\.yaml:18:30: ts: "noon" is not a timestamp/);
  expect(status).toBe(2);
});

it('runs each test on each version of Flink, with a function', { timeout: 900_000 }, async () => {
  const { cwd } = await example();
  replaceIn(join(cwd, 'tests/totals.test.yaml'), 'vars:', "flink: ['1.20', '2.3']\nvars:");
  const { status, stdout } = await runCommand(['test'], { cwd });
  expect(stdout.match(/✓ .* \[Flink 1\.20\]/g)).toHaveLength(5);
  expect([status, stdout]).toEqual([0, expect.stringContaining('10 passed')]);
});

it("gives a link to a failure's run, without the environment's values", async () => {
  const cwd = project({
    'job.sql': COUNTS.replace(
      'n BIGINT)',
      "n BIGINT, PRIMARY KEY (k) NOT ENFORCED) WITH ('connector' = 'jdbc', 'url' = '${DB}')",
    ),
    'a.test.yaml': `sql: job.sql
tests:
  - name: t
    given: {t: "k,ts\\na,2024-01-01 10:00:01"}
    send: [{table: t, values: [b, '2024-01-01 10:00:02']}]
    expect: {counts: "k\\na"}
`,
  });
  const env = { DB: 'jdbc:postgresql://inner-host/db', STREAMFIDDLE_URL: sharedStack().url };
  const { status, stdout } = await runCommand(['test', '--open'], { cwd, env });
  const [, code, query = ''] = /\/f\/(\w+)(\?run=\w+)?/.exec(stdout);
  const saved = (await apiClient().get(`/api/fiddles/${code}${query}`)).body;
  const run = (await apiClient().get(`/api/runs/${saved.runId}`)).body;
  expect(stdout).toContain('counts has 1 unexpected row');
  expect([status, saved.keepOpen, run.error]).toEqual([1, true, null]);
  expect(run.results[0].table).toEqual([
    ['a', '1'],
    ['b', '1'],
  ]);
  expect(JSON.stringify([saved, run, stdout])).not.toContain('inner-host');
});

it('runs a script with a function and no server, starting nothing but Java', async () => {
  const { cwd } = await example();
  writeFiles(cwd, {
    'endless.sql': `CREATE FUNCTION code AS 'com.example.CountryCode';
      CREATE TABLE t (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '20'); SELECT code('norge') AS c FROM t`,
  });
  const command = await spawnCommand(
    ['run', 'endless.sql', '--jar=target/functions.jar', '--format=csv'],
    { cwd },
  );
  await command.printed(/c\nNO\nNO\n/);
  const names = descendantsOf(command.pid).map(({ name }) => name);
  expect(names.filter((name) => /java|postgres|redis|valkey/.test(name))).toEqual(['java']);
  await command.kill('SIGINT');
  expect(await command.exited).toBe(130);
});

it('passes the test that each example with data is saved as', async () => {
  const saved = examples
    .filter(({ data }) => data)
    .flatMap((each) => [false, true].map((changes) => ({ ...each, changes })));
  const cwd = project();
  for (const { id, changes, ...input } of saved) {
    const fiddle = fiddleSchema.parse(input);
    const ticket = (await apiClient().post('/api/runs', { ...fiddle, trace: true })).body;
    const watcher = await testing.watchRun(ticket.id);
    if (fiddle.keepOpen) {
      const { trace } = await watcher.until(({ waiting }) => waiting.length > 0);
      const { table, columns } = trace.inputs[0];
      const last = trace.steps.findLast((step) => step.table === table && step.values);
      const values = last.values.map((cell, at) =>
        columns[at].name === 'ts' ? '2024-01-01 11:00:00' : cell,
      );
      await apiClient().post(`/api/runs/${ticket.id}/input`, { table, values }, ticket);
      await apiClient().post(`/api/runs/${ticket.id}/stop`, {}, ticket);
    }
    const run = await watcher.ended();
    const sent = sentInputs(run, fiddle.keepOpen);
    expect(sent).toHaveLength(Number(fiddle.keepOpen));
    writeFiles(cwd, {
      [`${id}-${changes}.test.yaml`]: writeTestFile({
        name: id,
        fiddle,
        run,
        sent,
        asChangelog: () => changes,
      }),
    });
  }
  expect((await runCommand(['test'], { cwd })).stdout).toContain(
    `${saved.length} tests: ${saved.length} passed`,
  );
});
