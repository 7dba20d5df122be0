import { RunState } from '@streamfiddle/core/runs';
import { splitScript, fiddleSqlFile, fiddleTitle } from '@streamfiddle/sql';
import { expect, test } from 'vitest';
import { fiddleMarkdown } from './fiddle-markdown';

const blank = { schema: '', query: '', mode: 'streaming', data: {}, keepOpen: false } as const;

function runWith(name, rows) {
  const state = new RunState();
  const statement = { panel: 'query', from: 0, to: 1 };
  [
    { type: 'started', flinkVersion: '2.3.0', cached: false },
    {
      type: 'result',
      result: 0,
      sink: null,
      columns: [{ name, type: 'STRING' }],
      key: [],
      statement,
    },
    { type: 'rows', result: 0, rows },
  ].forEach((event, index) => state.apply({ ...event, seq: index + 1, at: 0 }));
  return state;
}

test.each([
  [{ query: '-- Late clicks\nSELECT 1' }, 'Late clicks'],
  [{ schema: '/** Two\n lines */', query: 'SELECT 1' }, 'Two lines'],
  [{ query: "------\nSELECT  f('a--b') -- why\nFROM t" }, "SELECT f('a--b') FROM t"],
  [{ query: `-- ${'🙂a'.repeat(40)}` }, `${'🙂a'.repeat(34)}🙂…`],
  [{ schema: '-- Shop\n\nCREATE TABLE t (n INT)', query: 'SELECT 1' }, 'Shop'],
  [{ schema: '-- About t\nCREATE TABLE t (n INT)', query: 'SELECT 1' }, 'SELECT 1'],
  [{ query: ' ' }, 'Empty fiddle'],
])('the title of %j', (fiddle, title) => {
  expect(fiddleTitle({ ...blank, ...fiddle })).toBe(title);
});

test('a .sql file holds the same statements, and nothing in the data becomes one', () => {
  const file = fiddleSqlFile({
    ...blank,
    mode: 'batch',
    schema: 'CREATE TABLE t (s STRING) -- no semicolon',
    query: 'SELECT * FROM t',
    data: { 't\nDROP TABLE a;': 's\n"x\rDROP TABLE b;"' },
  });
  expect(splitScript(file).map(({ text }) => text)).toEqual([
    "SET 'execution.runtime-mode' = 'batch'",
    'CREATE TABLE t (s STRING)',
    'SELECT * FROM t',
  ]);
  expect(file).toContain('-- DROP TABLE b;');
});

test('markup in SQL, names and cells stays text in Markdown', () => {
  const fiddle = { ...blank, query: "SELECT '\n```\n<b>'", data: { '<i>': 'a\n1' } };
  const run = runWith('[a](b)', [{ kind: '+I', values: ['<img src=x>|*'] }]);
  const markdown = fiddleMarkdown(fiddle, run, 'http://fiddle.test/f/abc');
  expect(markdown).toContain("````sql\nSELECT '\n```\n<b>'\n````\n");
  expect(markdown).toContain('Rows of \\<i\\>:');
  expect(markdown).toContain('\\[a\\](b)');
  expect(markdown).toContain('\\<img src=x\\>\\|\\*');
  expect(markdown).toContain('(http://fiddle.test/f/abc) (Flink 2.3.0, streaming mode)');
});

test('Markdown shows change kinds once there are updates, and says when it leaves rows out', () => {
  const rows = Array.from({ length: 40 }, (_, n) => ({ kind: n ? '+U' : '+I', values: [`${n}`] }));
  const markdown = fiddleMarkdown(blank, runWith('n', rows), 'http://fiddle.test');
  expect(markdown).toMatch(/\+U \| 29 \|\n\nThe first 30 of 40 rows/);
});
