import { buildJar, runCommand, scratchFolder } from '@streamfiddle/testing';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  BREAKS,
  copyExample,
  EXAMPLE,
  failedTests,
  replaceIn,
  writeFiles,
} from '../testing/example-project.fixture';

const scratch = scratchFolder();
afterAll(scratch.remove);

describe('one run over several projects', () => {
  const folder = join(scratch.path, 'projects');
  const jar = join(scratch.path, 'target', 'functions.jar');
  const TOKEN = 'tok-9f8e7d6c';
  let result;
  const reportOn = (file) => result.stdout.split(/^(?=\S)/m).find((part) => part.startsWith(file));

  beforeAll(async () => {
    await buildJar(join(EXAMPLE, 'src/main/java'), jar);
    for (const [index, broken] of [null, ...BREAKS].entries()) {
      const project = join(folder, String(index));
      copyExample(project);
      symlinkSync(join(scratch.path, 'target'), join(project, 'target'));
      if (broken) replaceIn(join(project, broken.edit[0]), ...broken.edit.slice(1));
    }
    writeFiles(folder, {
      'more/job.sql': `CREATE TABLE t (id INT, n INT) WITH ('connector' = 'kafka');\r
WITH big AS (SELECT * FROM t WHERE n > \${LEAST})\r
SELECT '\${TOKEN}' AS token, SUM(n) AS total FROM big`,
      'more/a.test.yaml': `\uFEFFsql: job.sql
jars: ${jar}
vars: {LEAST: 1}
given: {t: "id;n\\n1;1\\n2;2\\n3;3"}
tests:
  - name: a CTE and a changelog
    expect:
      big: "id\\n3\\n2"
      result: {changelog: "_kind,total\\n+I,2\\n-U,2\\n+U,5"}
  - name: a table with no rows is empty
    query: CREATE TABLE u (id INT) WITH ('connector' = 'kafka'); SELECT id FROM u
    expect: {result: id}
  - name: an error
    vars: {LEAST: nope}
    error: Column 'nope' not found
  - name: an <unexpected> & wrong error
    vars: {LEAST: 1 + nope}
    expect: {result: total}
  - name: a secret
    expect: {result: "token\\nother"}
`.replaceAll('\n', '\r\n'),
    });
    result = await runCommand(['test', '--junit=reports/junit.xml'], {
      cwd: folder,
      env: { TOKEN },
    });
  });

  it('passes the example, and exits with 1 for the others', () => {
    expect(reportOn('0/').match(/✓/g)).toHaveLength(5);
    expect(result).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('25 tests: 5 failed, 20 passed'),
    });
  });

  it.each(BREAKS.map((broken, index) => ({ ...broken, index })))(
    'says why not "$fails"',
    ({ index, fails, says }) => {
      const report = reportOn(`${index + 1}/`);
      expect(failedTests(report)).toEqual([fails]);
      for (const pattern of says) expect(report).toMatch(pattern);
      expect(report).toContain(`--name '${fails}' --open`);
    },
  );

  it("places an error in the job's own file, and masks the environment", () => {
    const report = reportOn('more/');
    expect(failedTests(report)).toEqual(['an <unexpected> & wrong error', 'a secret']);
    expect(report).toMatch(
      /more\/job\.sql:2:40: SQL_ERROR: Column 'nope'.*\n.*n > \$\{LEAST\}\)\n {47}\^/,
    );
    expect(report).toMatch(/got +\| \*{4}\n/);
    expect(result.output).not.toContain(TOKEN);
  });

  it('writes the same as JUnit XML', () => {
    const xml = readFileSync(join(folder, 'reports/junit.xml'), 'utf8');
    expect(xml).toMatch(/<testsuites name="streamfiddle" tests="25" failures="5" errors="0"/);
    expect(xml).toMatch(
      /<testcase name="an &lt;unexpected&gt; &amp; wrong error"[^>]* line="16".*\n *<failure message="more/,
    );
    expect(xml).not.toContain(TOKEN);
  });
});

it('exits with 2, and starts no Flink, where there is nothing that can be run', async () => {
  const cwd = join(scratch.path, 'malformed');
  mkdirSync(join(cwd, 'empty'), { recursive: true });
  const test = 'tests: [{name: t, error: x}]';
  writeFiles(cwd, {
    'bad/key.test.yaml': `query: SELECT 1\n${test}\nmodus: batch`,
    'bad/sql.test.yaml': `sql: nowhere.sql\n${test}`,
    'bad/jar.test.yaml': `query: SELECT 1\njars: [key.test.yaml]\n${test}`,
    'bad/var.test.yaml': `query: |\n  SELECT \${NOT_SET_ANYWHERE}\n${test}`,
    'good.test.yaml': `query: SELECT 1\n${test}`,
  });
  const results = await Promise.all(
    [['bad'], ['empty'], ['good.test.yaml', '--name=other']].map((args) =>
      runCommand(['test', ...args], { cwd }),
    ),
  );
  expect(results.map(({ status, output }) => [status, ...output.trim().split('\n')])).toEqual([
    [
      2,
      'bad/jar.test.yaml:2:8: Cannot use the jar bad/key.test.yaml: it is not a jar.',
      expect.stringContaining('bad/key.test.yaml:3:1: There is no key modus here.'),
      'bad/sql.test.yaml:1:6: Cannot read bad/nowhere.sql: there is no such file.',
      expect.stringContaining('bad/var.test.yaml:2:10: ${NOT_SET_ANYWHERE} has no value.'),
      '',
      '4 files could not be run.',
    ],
    [2, 'streamfiddle: There is no test in empty. Test files are named *.test.yaml.'],
    [2, 'streamfiddle: No test has "other" in its name.'],
  ]);
});
