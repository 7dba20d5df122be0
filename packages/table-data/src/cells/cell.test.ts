import { describe, expect, test } from 'vitest';
import { readCell } from './cell';
import { parseDataType } from './data-type';

const read = (type, text) => readCell(text, parseDataType(type));

describe('parseDataType', () => {
  test('reads nested types, with quoted names, descriptions and NOT NULL at any depth', () => {
    expect(
      parseDataType("ROW<`a``, b` MAP<INT NOT NULL, ARRAY<CHAR(2)>> 'it''s > 1', c TIME> NOT NULL"),
    ).toEqual({
      kind: 'ROW',
      nullable: false,
      fields: [
        {
          name: 'a`, b',
          type: {
            kind: 'MAP',
            nullable: true,
            key: { kind: 'INT', nullable: false },
            value: {
              kind: 'ARRAY',
              nullable: true,
              element: { kind: 'STRING', length: 2, nullable: true },
            },
          },
        },
        { name: 'c', type: { kind: 'TIME', precision: 0, nullable: true } },
      ],
    });
  });

  test.each([
    [
      'TIMESTAMP_LTZ(3) NOT NULL *PROCTIME*',
      { kind: 'TIMESTAMP_LTZ', precision: 3, nullable: false },
    ],
    ['timestamp(3) with local time zone', { kind: 'TIMESTAMP_LTZ', precision: 3 }],
    ['INTERVAL DAY(2) TO SECOND(3) NOT NULL', { unit: 'milliseconds', nullable: false }],
    ['INT NOT NULL ARRAY', { kind: 'ARRAY', element: { nullable: false } }],
    ["RAW('a.B', '...') NOT NULL", { kind: 'OTHER', nullable: false }],
    ['ROW<a ARRAY<', { kind: 'ROW' }],
  ])('reads %s', (text, type) => {
    expect(parseDataType(text)).toMatchObject(type);
  });
});

describe('readCell', () => {
  test.each([
    ['STRING', ' NULL ', ' NULL '],
    ['STRING', '', ''],
    ['INT', ' null ', null],
    ['BOOLEAN', 'true', 'TRUE'],
    ['INT', ' +007 ', '7'],
    ['INT', '1.2e3', '1200'],
    ['BIGINT', '-9223372036854775808', '-9223372036854775808'],
    ['DECIMAL(38, 2)', '123456789012345678901234567890.1', '123456789012345678901234567890.10'],
    ['DECIMAL(3, 3)', '-5e-3', '-0.005'],
    ['DOUBLE', '1', '1.0'],
    ['DOUBLE', '12345678', '1.2345678E7'],
    ['FLOAT', '0.10000000149', '0.1'],
    ['DOUBLE', '-inf', '-Infinity'],
    ['DATE', '2024-2-29', '2024-02-29'],
    ['TIME(3)', '9:05', '09:05:00.000'],
    ['TIMESTAMP(3)', '2024-01-01T10:00:00.120000Z', '2024-01-01 10:00:00.120'],
    ['TIMESTAMP(0)', '2024-01-01', '2024-01-01 00:00:00'],
    ['TIMESTAMP_LTZ(0)', '2024-01-01 10:00 +0530', '2024-01-01 10:00:00+05:30'],
    ['BYTES', "X'0AFF'", "x'0aff'"],
    ['INTERVAL YEAR(2) TO MONTH', '1-6', '+1-06'],
    ['ARRAY<BIGINT>', '[9007199254740993, "2", null]', '["9007199254740993",2,null]'],
    ['ROW<a INT, b DATE>', '{"B": "2024-1-1"}', '{"a":null,"b":"2024-01-01"}'],
    ['ROW<a INT, b STRING>', '[1, "x"]', '{"a":1,"b":"x"}'],
    ['MAP<INT, ARRAY<STRING>>', '{01=[a b, NULL], 2=[]}', '{"2":[],"1":["a b",null]}'],
    ['ARRAY<ROW<a INT, b STRING>>', '[(1, x)]', '[{"a":1,"b":"x"}]'],
    ['MULTISET<STRING>', '{a=2}', '{"a":2}'],
    ['VARIANT', '{"a": 1.10}', '{"a":1.10}'],
  ])('reads %s from %j, and its own result unchanged', (type, text, value) => {
    expect(read(type, text)).toEqual({ value });
    if (!type.startsWith('MAP')) expect(read(type, value)).toEqual({ value });
  });

  test.each([
    ['INT NOT NULL', null, 'NOT NULL'],
    ['INT', '1.5', 'not a whole number'],
    ['INT', '1,000', 'no thousands separator'],
    ['TINYINT', '128', '-128 to 127'],
    ['BIGINT', '9223372036854775808', 'outside the range'],
    ['DECIMAL(5, 2)', '1.005', 'has 3 decimal places'],
    ['DECIMAL(5, 2)', '1000', 'has 4 digits before the point'],
    ['FLOAT', '1e39', 'outside the range'],
    ['DATE', '2023-02-29', 'not a day of the calendar'],
    ['DATE', '01/02/2024', 'write it like 2024-01-31'],
    ['TIME', '24:00:00', 'not a time of day'],
    ['TIMESTAMP(3)', '2024-01-01 10:00:00.1234', 'finer fraction'],
    ['TIMESTAMP(3)', '2024-01-01 10:00:00+01:00', 'use TIMESTAMP_LTZ'],
    ['TIMESTAMP(3)', '1704103200000', 'TO_TIMESTAMP_LTZ'],
    ['ROW<a ARRAY<INT>>', '{"a": [1, "x"]}', 'at a[2], "x" is not a number'],
    ['ROW<a INT>', '{"b": 1}', 'no field "b"'],
    ['ROW<a STRING, b STRING>', '(x, y, z)', 'is not a JSON object'],
    ['ARRAY<STRING>', '["a", b]', 'is not a JSON array'],
    ['ARRAY<STRING>', '[a,b]', 'is not a JSON array'],
  ])('refuses as %s the text %j', (type, text, cause) => {
    expect(read(type, text).problem).toContain(cause);
  });
});
