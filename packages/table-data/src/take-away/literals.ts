import type { Cell, Column } from '@streamfiddle/core/tables';
import { parseEventTime } from '@streamfiddle/core/trace';
import { quoteIdentifier, quoteString } from '@streamfiddle/sql';
import { isInteger, typeOf, type DataType } from '../cells/data-type';
import { isJsonObject, jsonAsText, tryParseJson, type Json } from '../cells/json';
import { isNested } from '../cells/nested-value';

const WIDTH = 96;
const ZONED = /(Z|[+-]\d\d:\d\d)$/;

/** Thrown for a value that SQL has no way to write. */
export class Unwritable extends Error {}

/** Always nullable, and never a time attribute. */
export function typeSql(type: DataType): string {
  switch (type.kind) {
    case 'DECIMAL':
      return `DECIMAL(${type.precision}, ${type.scale})`;
    case 'TIME':
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return `${type.kind}(${type.precision})`;
    case 'INTERVAL':
      return type.unit === 'months' ? 'INTERVAL YEAR TO MONTH' : 'INTERVAL DAY TO SECOND(3)';
    case 'ARRAY':
    case 'MULTISET':
      return `${type.kind}<${typeSql(type.element)}>`;
    case 'MAP':
      return `MAP<${typeSql(type.key)}, ${typeSql(type.value)}>`;
    case 'ROW':
      return `ROW<${type.fields.map((field) => `${quoteIdentifier(field.name)} ${typeSql(field.type)}`).join(', ')}>`;
    case 'OTHER':
      return 'STRING';
    default:
      return type.kind;
  }
}

export function cast(expression: string, column: Column): string {
  return `CAST(${expression} AS ${typeSql(typeOf(column))})`;
}

function literal(json: Json, type: DataType): string {
  const typed = (expression: string): string => `CAST(${expression} AS ${typeSql(type)})`;
  if (json === null) return typed('NULL');
  if (type.kind === 'VARIANT') return `PARSE_JSON(${quoteString(jsonAsText(json))})`;
  if (type.kind === 'ARRAY' && Array.isArray(json)) {
    // SQL has no literal for an empty array.
    if (json.length === 0) return `ARRAY_REMOVE(ARRAY[${literal(null, type.element)}], NULL)`;
    return `ARRAY[${json.map((item) => literal(item, type.element)).join(', ')}]`;
  }
  if (type.kind === 'ROW' && isJsonObject(json)) {
    return typed(
      `ROW(${type.fields.map((field) => literal(json[field.name] ?? null, field.type)).join(', ')})`,
    );
  }
  if (type.kind === 'MAP' && isJsonObject(json)) {
    const entries = Object.entries(json).map(
      ([key, value]) => `${literal(key, type.key)}, ${literal(value, type.value)}`,
    );
    if (entries.length > 0) return `MAP[${entries.join(', ')}]`;
    const none = (element: DataType): string =>
      literal([], { kind: 'ARRAY', element, nullable: true });
    return `MAP_FROM_ARRAYS(${none(type.key)}, ${none(type.value)})`;
  }
  if (isNested(type) || type.kind === 'OTHER') throw new Unwritable();
  const text = jsonAsText(json);
  if (type.kind === 'BYTES') return typed(text);
  if (type.kind === 'INTERVAL') {
    return `INTERVAL ${quoteString(text)} ${type.unit === 'months' ? 'YEAR(4) TO MONTH' : 'DAY(6) TO SECOND(3)'}`;
  }
  const isZoned = type.kind === 'TIMESTAMP_LTZ' && ZONED.test(text);
  return typed(
    isZoned
      ? `TO_TIMESTAMP_LTZ(CAST(${String(parseEventTime(text))} AS BIGINT), 3)`
      : quoteString(text),
  );
}

/** SQL for a cell of table data, in its canonical text. Throws Unwritable. */
export function cellSql(cell: Cell, column: Column): string {
  const type = typeOf(column);
  return literal(
    cell !== null && isNested(type) && type.kind !== 'VARIANT'
      ? (tryParseJson(cell) ?? cell)
      : cell,
    type,
  );
}

function wrapped(items: string[]): string {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + item.length < WIDTH)
      lines[lines.length - 1] = `${last}, ${item}`;
    else lines.push(item);
  }
  return lines.length === 1 && (lines[0] ?? '').length < WIDTH / 2
    ? lines.join('')
    : `\n    ${lines.join(',\n    ')}\n  `;
}

/** A value of table data, or an expression from a VALUES list. */
export type Value = Cell | { sql: string };

/** The column's value in the row whose number is `counter`. Throws Unwritable. */
export function columnSql(values: readonly Value[], column: Column, counter: string): string {
  const type = typeOf(column);
  const cells = values.filter((value) => value === null || typeof value === 'string');
  if (isNested(type) && type.kind !== 'VARIANT') {
    // In an array of such values, a NULL makes Flink take their parts for NOT NULL.
    const cases = values.flatMap((value, at) =>
      value === null
        ? []
        : `\n    WHEN ${at + 1} THEN ${typeof value === 'string' ? cellSql(value, column) : cast(value.sql, column)}`,
    );
    return cases.length > 0 ? `CASE ${counter}${cases.join('')}\n  END` : cast('NULL', column);
  }
  const needsLiterals =
    cells.length < values.length ||
    ['BYTES', 'INTERVAL', 'VARIANT', 'OTHER'].includes(type.kind) ||
    (type.kind === 'TIMESTAMP_LTZ' && cells.some((cell) => ZONED.test(cell ?? '')));
  // One cast for the whole column is far easier to read than one for each value.
  const plain = (cell: Cell): string =>
    cell === null
      ? `CAST(NULL AS ${isInteger(type) ? 'INT' : 'STRING'})`
      : isInteger(type)
        ? cell
        : quoteString(cell);
  const items = (values.length > 0 ? values : [null]).map((value) => {
    if (value !== null && typeof value === 'object') return cast(value.sql, column);
    return needsLiterals ? cellSql(value, column) : plain(value);
  });
  const picked = `ARRAY[${wrapped(items)}][${counter}]`;
  return type.kind === 'INTERVAL' || type.kind === 'VARIANT' ? picked : cast(picked, column);
}
