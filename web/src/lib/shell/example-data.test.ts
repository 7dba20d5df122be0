import { firstExample } from '@streamfiddle/examples';
import { expect, test } from 'vitest';
import { ExampleData } from './example-data';
import { fiddleOf } from './open-example';

const example = fiddleOf(firstExample);
const OWN = "CREATE TABLE clicks (url STRING) WITH ('connector' = 'kafka');";

const pasteOver = (before, panel, inserted) => ({
  panel,
  inserted,
  before,
  after: { ...before, [panel]: inserted },
});

test.each([
  ['its own table of that name, over the schema', 'schema', OWN],
  ['its own table of that name, over the query', 'query', `${OWN} SELECT * FROM clicks`],
  ['other tables', 'schema', 'CREATE TABLE orders (id INT)'],
  ['nothing', 'schema', ''],
])('a script with %s takes the example’s rows away', (_name, panel, sql) => {
  expect(new ExampleData().follow(pasteOver(example, panel, sql))).toEqual({ clicks: null });
});

test('the rows stay for a query, the same declaration, or once they have been edited', () => {
  const follow = (...paste) => new ExampleData().follow(pasteOver(...paste));
  expect(follow(example, 'query', 'SELECT COUNT(*) FROM clicks')).toEqual({});
  expect(follow(example, 'schema', example.schema.toLowerCase().replaceAll('  ', ' '))).toEqual({});
  expect(follow({ ...example, data: { clicks: 'url\n/mine' } }, 'schema', OWN)).toEqual({});
});

test('a declaration that is cut and pasted elsewhere gets its rows back', () => {
  const data = new ExampleData();
  data.follow(pasteOver(example, 'schema', ''));
  const cut = { ...example, schema: '', data: {} };
  expect(data.follow(pasteOver(cut, 'query', example.schema))).toEqual(example.data);
});
