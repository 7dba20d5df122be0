import { expect, test } from 'vitest';
import { readJobGraph, readWindow } from '../plan';
import { parseDescription, readableCondition } from './description';
import { readOperators } from './operators';

function windowOfLast(...descriptions) {
  const operators = descriptions.map((description, id) => ({
    id,
    name: '',
    description,
    inputs: id > 0 ? [id - 1] : [],
    table: null,
  }));
  return readWindow(readJobGraph(readOperators(operators, null, 'streaming')).at(-1));
}

test('brackets, commas and Flink’s unclosed quote do not break a description up', () => {
  expect(
    parseDescription("[7]:Calc(select=[start('w$) AS s, f(a, b)], where=[(k <> 'a, b])''s')])"),
  ).toEqual({
    type: 'Calc',
    terms: { select: "start('w$) AS s, f(a, b)", where: "(k <> 'a, b])''s')" },
  });
});

test.each([
  [`(k = _UTF-16LE'a':VARCHAR(2147483647) CHARACTER SET "UTF-16LE")`, "k = 'a'"],
  ['((a > 1) AND (b < 2:BIGINT))', '(a > 1) AND (b < 2)'],
  ['(a > 1) OR (b < 2)', '(a > 1) OR (b < 2)'],
])('the condition %s reads as %s', (condition, readable) => {
  expect(readableCondition(condition)).toBe(readable);
});

test.each([
  [
    'TUMBLE(time_col=[ts], size=[1 d], offset=[-8 h])',
    { kind: 'tumble', sizeMs: 86_400_000, offsetMs: -28_800_000 },
  ],
  [
    'HOP(time_col=[ts], size=[1 min], slide=[500 ms])',
    { kind: 'hop', sizeMs: 60_000, slideMs: 500, offsetMs: 0 },
  ],
  [
    'CUMULATE(time_col=[ts], max_size=[1 h], step=[15 min])',
    { kind: 'cumulate', sizeMs: 3_600_000, stepMs: 900_000, offsetMs: 0 },
  ],
  ['SESSION(time_col=[ts], gap=[90 s], partition keys=[k])', { kind: 'session', gapMs: 90_000 }],
  [
    "SlidingGroupWindow('w$, ts, 60000, 5000)",
    { kind: 'hop', sizeMs: 60_000, slideMs: 5000, offsetMs: 0 },
  ],
  ["SessionGroupWindow('w$, ts, 5000)", { kind: 'session', gapMs: 5000 }],
])('reads %s', (term, shape) => {
  expect(windowOfLast('Scan()', `WindowAggregate(groupBy=[k], window=[${term}])`)).toEqual({
    shape,
    time: 'event',
    keys: ['k'],
    assigns: true,
  });
});

test('processing time is recognised through a renaming and an earlier assigner', () => {
  const window = windowOfLast(
    'Scan()',
    'Calc(select=[k, PROCTIME() AS pt])',
    'Calc(select=[k, pt AS now])',
    'WindowTableFunction(window=[TUMBLE(time_col=[now], size=[5 s])])',
    'WindowRank(window=[TUMBLE(win_start=[window_start], win_end=[window_end], size=[5 s])], partitionBy=[])',
  );
  expect(window).toMatchObject({ time: 'processing', assigns: false, keys: [] });
});
