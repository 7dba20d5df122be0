import { expect, test } from 'vitest';
import { isNumeric, shortType } from './column-type';

test.each([
  ['BIGINT NOT NULL', 'BIGINT', true],
  ['DECIMAL(10, 2)', 'DECIMAL(10, 2)', true],
  ['CHAR(3) NOT NULL', 'CHAR(3)', false],
  ['TIMESTAMP(3)', 'TIMESTAMP(3)', false],
  ['TIMESTAMP_LTZ(3) NOT NULL', 'TIMESTAMP_LTZ(3)', false],
  ['INTERVAL SECOND(3) NOT NULL', 'INTERVAL SECOND(3)', false],
  ['ARRAY<INT> NOT NULL', 'ARRAY<INT>', false],
  ['', '', false],
])('a column of %s', (type, short, numeric) => {
  const column = { name: 'c', type };
  expect([shortType(column), isNumeric(column)]).toEqual([short, numeric]);
});
