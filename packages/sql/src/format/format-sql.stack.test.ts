import { byFlink, runFiddle } from '@streamfiddle/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits } from '../text-edits';
import { formatEdits } from './format-sql';

// That the tokens stay the same proves little where Flink reads more than tokens, so it is asked.

const gap = fc.constantFrom(' ', '  ', '\n', '\n\n\t', ' -- a\n', ' // b\n', ' /* c */ ', '/**/');
const spaced = (...parts) =>
  fc
    .tuple(...parts.flatMap((part) => [typeof part === 'string' ? fc.constant(part) : part, gap]))
    .map((pieces) => pieces.join(''));

const { number, text } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('7', '.5', '2.', '1e1', 't.n', 't .n', '`a  b`', 'ARRAY[3,4][2]', 't. $c'),
    spaced('-', tie('number')),
    spaced(tie('number'), fc.constantFrom('-', '+', '*'), tie('number')),
    spaced('(', tie('number'), ')'),
    spaced('CHAR_LENGTH', '(', tie('text'), ')'),
    spaced(
      'CASE',
      'WHEN',
      tie('number'),
      fc.constantFrom('<', '<>', '>='),
      '-1',
      'THEN',
      tie('number'),
      'END',
    ),
  ),
  text: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      "'a  --b'",
      "'it''s'",
      "'x\n  y'",
      byFlink({ '2.3': "E'\\'\\n'", '1.20': "'\\n'" }),
      "U&'\\00e9'",
      "'a'\n'b'",
      "'a' -- c\n 'b'",
      "'/*'",
    ),
    spaced(tie('text'), '||', tie('text')),
    spaced('CAST', '(', tie('number'), 'AS', 'STRING', ')'),
    spaced(
      'CAST',
      '(',
      'DATE',
      "'2024-01-31'",
      '+',
      'INTERVAL',
      '-',
      "'1'",
      'DAY',
      'AS',
      'STRING',
      ')',
    ),
  ),
}));

test('Flink gives the same columns and rows for a script after it is formatted', async () => {
  const items = fc.sample(fc.oneof(number, text), { seed: 20240101, numRuns: 120 });
  const query = `set table.local-time-zone=Asia/Tokyo;select/*+ STATE_TTL('t'='1d')*/ ${items.join(',')},
    CAST(TO_TIMESTAMP_LTZ(0,3)AS STRING)from(values(1,2,3))t(n,\`a  b\`,$c)`;
  const formatted = applyEdits(query, formatEdits(query));
  expect(formatted).not.toBe(query);
  const [before, after] = await Promise.all(
    [query, formatted].map((query) => runFiddle({ query })),
  );
  expect([before.error, after.error]).toEqual([null, null]);
  expect(after.results[0].columns).toEqual(before.results[0].columns);
  expect(before.results[0].table[0]).toHaveLength(items.length + 1);
  expect(after.results[0].table).toEqual(before.results[0].table);
});
