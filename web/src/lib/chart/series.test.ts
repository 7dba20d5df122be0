import { expect, test } from 'vitest';
import { chartData, suggestChart } from './series';

const columns = [
  { name: 'window_start', type: 'TIMESTAMP(3) NOT NULL' },
  { name: 'window_end', type: 'TIMESTAMP(3) NOT NULL' },
  { name: 'page', type: 'STRING' },
  { name: 'n', type: 'BIGINT NOT NULL' },
];

test('windows are drawn over time, with a line for each key and the exact value kept', () => {
  const rows = [
    ['', '1970-01-01 00:00:20.000', 'a', '9007199254740993'],
    ['', '1970-01-01 00:00:10.000', 'a', '1'],
    ['', '1970-01-01 00:00:10.000', null, '2'],
  ];
  expect(chartData(columns, rows, suggestChart(columns)!)).toMatchObject({
    axis: 'time',
    xs: [10, 20],
    series: [
      { name: 'a', texts: ['1', '9007199254740993'] },
      { name: 'NULL', ys: [2, null] },
    ],
    leftOut: 0,
  });
});

test('rows that do not fit are counted', () => {
  const keyed = columns.slice(2);
  const rows = Array.from({ length: 100 }, (_, at) => [`page ${at}`, '1']);
  const { labels, leftOut } = chartData(keyed, rows, suggestChart(keyed)!);
  expect([labels.length, leftOut]).toEqual([60, 40]);
});

test('there is no chart without a number', () => {
  expect(suggestChart(columns.slice(0, 3))).toBeNull();
});
