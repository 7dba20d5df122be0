import { expect, test } from 'vitest';
import { placeText } from '../format';
import { environmentMask, TestScript } from './index';

const place = { file: 'a.test.yaml', line: 1, column: 1 };
const file = (name, text) => ({ source: { file: name, place }, text });
const scriptOf = (files, vars = {}, environment = {}) =>
  new TestScript({ schema: null, query: null, vars }, files, (name) => environment[name]);

test('a placeholder is filled from the file, else the environment, else its fallback', () => {
  const sql = "SELECT '${A}', '${B}', ${c.d:-3} -- ${IN_A_COMMENT}";
  const script = scriptOf([file('a.sql', sql)], { A: '$& own' }, { A: 'unused', B: 'outer' });
  expect(script.panels.query).toBe("SELECT '$& own', 'outer', 3 -- ${IN_A_COMMENT}");
  expect([...script.fromEnvironment]).toEqual([['B', 'outer']]);
  expect(() => scriptOf([file('a.sql', '\nSELECT ${toString}')], {}, Object.create(null))).toThrow(
    'a.sql:2:8: ${toString} has no value',
  );
});

test('a place in the fiddle leads back to its file, as it was before it was filled', () => {
  const script = scriptOf(
    [
      file('tables.sql', 'CREATE TABLE t (n INT) -- no semicolon'),
      file('a.sql', 'INSERT INTO t VALUES (1) -- none'),
      file('b.sql', "\nSELECT '${X}', nope"),
    ],
    {},
    { X: 'two\nlines' },
  );
  expect(script.panels.schema).toBe('CREATE TABLE t (n INT) -- no semicolon');
  expect(script.panels.query).toContain('-- none\n;\n');
  const locate = (text) => script.locate('query', script.panels.query.indexOf(text));
  expect(['VALUES', 'lines', 'nope'].map((text) => placeText(locate(text).place))).toEqual([
    'a.sql:1:15',
    'b.sql:2:9',
    'b.sql:2:16',
  ]);
  expect(locate('nope').line).toBe("SELECT '${X}', nope");
});

test('a value from the environment is masked, also where only a part of it is repeated', () => {
  const mask = environmentMask(['hunter2-of-the-day', 'blue', '1'], ['SELECT 1']);
  expect(mask('1: blue, "hunter2-of-…"')).toBe('1: ****, "****…"');
});
