import { expect, test } from 'vitest';
import { withEventTime } from '../waiting';
import { readTimeSource } from './time-source';

const TIME = Date.parse('2024-01-01T10:00:12Z');

test.each([
  ['TO_TIMESTAMP_LTZ(`at`, 3)', 'BIGINT', '1704103212000'],
  ['`TO_TIMESTAMP_LTZ`(`at`, 0)', 'BIGINT', '1704103212'],
  ['TO_TIMESTAMP(FROM_UNIXTIME(`at`))', 'BIGINT', '1704103212'],
  ['TO_TIMESTAMP(FROM_UNIXTIME(`at` / 1000))', 'BIGINT', '1704103212000'],
  ['TO_TIMESTAMP(`at`)', 'STRING', '2024-01-01 10:00:12.000'],
  ['CAST(`at` AS TIMESTAMP(3))', 'TIMESTAMP(6)', '2024-01-01 10:00:12.000'],
  ["TO_TIMESTAMP(`at`, 'dd.MM.yyyy')", 'STRING', undefined],
])('a time computed as %s is written to its %s column', (timeExpression, type, written) => {
  const columns = [
    { name: 'k', type: 'STRING' },
    { name: 'at', type },
  ];
  const input = { columns, timeColumn: 'ts', timeExpression, timeZone: 'UTC' };
  const row = withEventTime({ ...input, timeSource: readTimeSource(input) }, ['a', null], TIME);
  expect(row).toEqual(written ? ['a', written] : null);
});
