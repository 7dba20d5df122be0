import { expect, test } from 'vitest';
import { findUnmatched } from './differences';
import { variantsOf } from './variants';

function schemasOf(schema: string) {
  const variants = variantsOf({ schema, query: '', mode: 'streaming', data: {}, keepOpen: true });
  return Object.fromEntries(variants.map(({ label, fiddle }) => [label, fiddle.schema]));
}

test('a variant changes every plain delay, and no comment or string', () => {
  const script = (a: string, b: string) => `-- WATERMARK FOR x AS x,
    CREATE TABLE a (WATERMARK FOR ts AS ts${a}, s AS 'WATERMARK FOR y AS y)');
    CREATE TABLE b (watermark for \`t\` as \`t\`${b});`;
  const schemas = schemasOf(script(" - interval '2' seconds", ''));
  expect(schemas['A 10 s watermark delay']).toBe(
    script(" - INTERVAL '10' SECOND", " - INTERVAL '10' SECOND"),
  );
  expect(schemas['No watermark delay']).toBe(script('', ''));
});

test('the present delay is not offered, nor any for a watermark that is not a plain delay', () => {
  expect(schemasOf("(WATERMARK FOR t AS t - INTERVAL '2' SECOND)")).not.toHaveProperty(
    'A 2 s watermark delay',
  );
  expect(Object.keys(schemasOf('(WATERMARK FOR t AS SOURCE_WATERMARK())'))).toEqual(['Batch mode']);
});

test('the other mode is the one that did not run, and no SET undoes it', () => {
  const query = (mode) => `SET 'execution.runtime-mode' = '${mode}'; SELECT 1`;
  const fiddle = (set) => ({ schema: '', query: query(set), mode: 'streaming', data: {} });
  expect(variantsOf(fiddle('streaming'), 'streaming')).toMatchObject([
    { label: 'Batch mode', fiddle: { mode: 'batch', query: query('batch') } },
  ]);
  expect(variantsOf(fiddle('batch'), 'batch')).toMatchObject([
    { label: 'Streaming mode', fiddle: { mode: 'streaming', query: query('streaming') } },
  ]);
});

test('a row differs if it occurs more often, and NULL is not the word', () => {
  const rows = (...cells: (string | null)[]) => cells.map((cell) => ({ values: [cell] }));
  expect(findUnmatched(rows('a', 'a', null, 'b'), rows('b', 'null', 'a'))).toEqual([
    false,
    true,
    true,
    false,
  ]);
});
