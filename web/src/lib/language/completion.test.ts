import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import { describe, expect, it } from 'vitest';
import { completeSql } from './completion';
import { knownFunctions, knownTables } from './known-tables';

const schema = `
CREATE TABLE clicks (user_id INT, \`time\` TIMESTAMP(3), WATERMARK FOR \`time\` AS \`time\`);
CREATE TABLE users (id INT, user_name STRING);
CREATE TEMPORARY SYSTEM FUNCTION IF NOT EXISTS zip_code AS 'com.example.ZipCode';`;

/** What is offered at the `|`. */
function complete(marked: string, explicit = false) {
  const query = marked.replace('|', '');
  const context = new CompletionContext(
    EditorState.create({ doc: query }),
    marked.indexOf('|'),
    explicit,
  );
  const fiddle = { schema, query };
  return completeSql(context, knownTables(fiddle, []), knownFunctions(fiddle))?.options ?? [];
}

const labels = (marked: string, explicit = false) =>
  complete(marked, explicit).map(({ label }) => label);

describe('completeSql', () => {
  it.each([
    ['SELECT 1; sel|', ['SELECT']],
    ['SELECT * FROM c|', ['clicks', 'CUMULATE']],
    ['WITH recent AS (SELECT 1) SELECT * FROM re|', ['recent']],
    ['SELECT * FROM TUMBLE(TABLE u|', ['users']],
    ['INSERT INTO u|', ['users']],
    ['SELECT us| FROM users', ['user_name']],
    ['SELECT us|', ['user_id', 'user_name']],
    ['SELECT nam| FROM users', ['user_name']],
    ['SELECT u.| FROM clicks c JOIN users AS u ON TRUE', ['id', 'user_name']],
    ['SELECT window_e| FROM TUMBLE(TABLE clicks, DESCRIPTOR(`time`), x)', ['window_end']],
    ['SELECT zi|', ['zip_code']],
    ['SELECT * FROM zi|', ['zip_code']],
    ['SELECT date_f|', ['DATE_FORMAT']],
    ['SELECT * FROM users gro|', ['GROUP BY']],
    ["SELECT INTERVAL '1' m|", ['MINUTE', 'MONTH']],
    ['SELECT CAST(1 AS big|)', ['BIGINT']],
    ['CREATE TABLE t (a st|)', ['STRING']],
    ['CREATE TABLE t (a INT, wat|)', ['WATERMARK']],
    ["CREATE TABLE t (a INT) WITH ('connector' = 'da|')", ['datagen']],
    ["CREATE TABLE t (a INT) WITH ('connector' = 'datagen', 'mi|')", ['fields.a.min']],
    ['SELECT id total FROM users ORDER BY tot|', ['total']],
    ['SELECT peo| FROM users people', ['people']],
    ["SET 'idle|'", ['table.exec.source.idle-timeout']],
  ])('offers what fits in %s', (marked, expected) => {
    expect(labels(marked)).toEqual(expected);
  });

  it.each([
    ['a comment', '-- sel|'],
    ['a string', "SELECT 'us|'"],
    ['a new alias', 'SELECT 1 AS us|'],
    ['a short alias', 'SELECT * FROM clicks c|'],
    ['a new table', 'CREATE TABLE cl|'],
    ['a new column', 'CREATE TABLE t (us|'],
    ['a whole name', 'SELECT * FROM clicks|'],
    ['a whole alias with no AS', 'SELECT user_id user_i FROM clicks ORDER BY user_i|'],
    ['a whole keyword', 'select|'],
    ['no word yet', 'SELECT |'],
  ])('stays shut in %s', (_, marked) => {
    expect(labels(marked)).toEqual([]);
  });

  it.each([
    ['SELECT user_n|ame2, id FROM users', 'SELECT user_name, id FROM users'],
    ['SELECT `user_n|am` FROM users', 'SELECT user_name FROM users'],
    ['SELECT u.|ix FROM users u', 'SELECT u.id FROM users u'],
    ['SELECT UPP|ER(user_name) FROM users', 'SELECT UPPER(user_name) FROM users'],
    ["SET 'table.exec.source.id|le-time' = '1 s'", "SET 'table.exec.source.idle-timeout' = '1 s'"],
  ])('replaces the whole word in %s', (marked, completed) => {
    const query = marked.replace('|', '');
    const context = new CompletionContext(
      EditorState.create({ doc: query }),
      marked.indexOf('|'),
      false,
    );
    const { from, to, options } = completeSql(context, knownTables({ schema, query }, []));
    const text = options[0].apply ?? options[0].label;
    expect(query.slice(0, from) + text + query.slice(to)).toBe(completed);
  });

  it('lists columns first when asked', () => {
    expect(labels('SELECT | FROM users', true).slice(0, 3)).toEqual(['id', 'user_name', 'SELECT']);
  });

  it('writes a reserved name in backticks, and shows how a function is called', () => {
    expect(complete('SELECT tim| FROM clicks')).toMatchObject([
      { label: 'time', apply: '`time`', detail: 'TIMESTAMP' },
      { label: 'TIMESTAMP' },
      { label: 'TIMESTAMPADD', detail: '(unit, amount, timestamp)' },
      { label: 'TIMESTAMPDIFF' },
    ]);
  });
});

it('offers only what the version has, in the form that it takes', () => {
  function offered(query, flink) {
    const context = new CompletionContext(EditorState.create({ doc: query }), query.length, true);
    return completeSql(context, knownTables({ schema, query }, []), [], flink)?.options ?? [];
  }
  const labelsOn = (query, flink) => offered(query, flink).map(({ label }) => label);
  expect(labelsOn('SELECT starts', '2.3')).toEqual(['STARTSWITH']);
  expect(labelsOn('SELECT starts', '1.20')).toEqual([]);
  expect(labelsOn('INSERT INTO users SELECT 1 FROM clicks ', '1.20').join()).not.toContain(
    'CONFLICT',
  );

  const editor = { state: EditorState.create(), dispatch: ({ state }) => (editor.state = state) };
  const [tumble] = offered('SELECT * FROM tum', '1.20');
  tumble.apply(editor, tumble, 0, 0);
  expect(editor.state.doc.toString()).toMatch(/^TABLE\(TUMBLE\(TABLE clicks, .*\)\)$/);
});
