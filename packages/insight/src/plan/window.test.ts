import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDescription, readableCondition } from './description';
import { formatInterval } from './duration';
import { readJobGraph } from './job-graph';
import { firstOpenWindow, readWindow, windowsHolding } from './window';

function windowOfLast(...descriptions) {
  const operators = descriptions.map((description, id) => ({
    id,
    name: '',
    description,
    inputs: id > 0 ? [id - 1] : [],
    table: null,
  }));
  return readWindow(readJobGraph(operators).at(-1));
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

test('the windows of a moment are those found by trying every one', () => {
  const small = (min, max) => fc.integer({ min, max });
  const cases = fc.record({
    kind: fc.constantFrom('tumble', 'hop', 'cumulate'),
    stride: small(1, 7),
    parts: small(1, 4),
    offsetMs: small(-9, 9),
    time: small(-40, 40),
    watermark: small(-60, 60),
  });
  const agrees = ({ kind, stride, parts, offsetMs, time, watermark }) => {
    const sizeMs = stride * parts;
    const shape = { kind, sizeMs, slideMs: stride, stepMs: stride, offsetMs };
    const all = [];
    for (let n = -100; n < 100; n++) {
      const start = offsetMs + n * (kind === 'hop' ? stride : sizeMs);
      for (let part = kind === 'cumulate' ? 1 : parts; part <= parts; part++)
        all.push({ start, end: start + part * stride });
    }
    const holding = all.filter(({ start, end }) => start <= time && time < end);
    expect(windowsHolding(shape, time)).toEqual(holding);
    expect(firstOpenWindow(shape, time, watermark)).toEqual(
      holding.find(({ end }) => end - 1 > watermark) ?? null,
    );
  };
  fc.assert(fc.property(cases, agrees), { seed: 1, numRuns: 300 });
});

test('a daily window follows the wall clock over a change to summer time', () => {
  const day = { kind: 'tumble', sizeMs: 86_400_000, offsetMs: 0 };
  expect(windowsHolding(day, Date.parse('2024-03-31T12:00Z'), 'Europe/Berlin')).toEqual([
    { start: Date.parse('2024-03-30T23:00Z'), end: Date.parse('2024-03-31T22:00Z') },
  ]);
});

test('lengths of time are spelt exactly', () => {
  expect([0, 1, 1500, 90_000, 120_000, -28_800_000].map(formatInterval)).toEqual([
    '0 s',
    '1 ms',
    '1.5 s',
    '90 s',
    '2 min',
    '-8 h',
  ]);
});
