import { parseDataType } from '@streamfiddle/table-data/cells';
import { expect, test } from 'vitest';
import { jsonValue } from './json-value';

test.each([
  ['7', 'INT NOT NULL', 7],
  ['100', 'BIGINT', 100],
  ['9007199254740991', 'BIGINT', 9007199254740991],
  ['9007199254740993', 'BIGINT', '9007199254740993'],
  ['10.50', 'DECIMAL(4, 2)', 10.5],
  ['100.00', 'DECIMAL(5, 2)', 100],
  ['0.00', 'DECIMAL(5, 2)', 0],
  ['0.12345678901234567890', 'DECIMAL(38, 20)', '0.12345678901234567890'],
  ['1.0E10', 'DOUBLE', 1e10],
  ['NaN', 'DOUBLE', 'NaN'],
  ['-0.0', 'DOUBLE', '-0.0'],
  ['TRUE', 'BOOLEAN', true],
  ['FALSE', 'BOOLEAN NOT NULL', false],
  ['7', 'STRING', '7'],
  ['+1-06', 'INTERVAL YEAR(2) TO MONTH', '+1-06'],
  [null, 'INT', null],
])('%s as %s is %j', (cell, type, value) => {
  expect(jsonValue(cell, parseDataType(type))).toBe(value);
});
