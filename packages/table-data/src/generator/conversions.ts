import {
  columnsIn,
  literalOf,
  partsOf,
  withoutFactors,
  type CallExpression,
  type Expression,
} from '@streamfiddle/core/tables';

/** What the SQL turns a column into, and so what its values must look like. */
export type Conversion =
  | { to: 'number'; whole: boolean }
  | { to: 'epoch'; perSecond: number }
  /** `perSecond` applies instead of the pattern where the column turns out to be a number. */
  | { to: 'time'; pattern: string; perSecond: number }
  | { to: 'json'; paths: string[] };

const TIMESTAMP_PATTERN = 'yyyy-MM-dd HH:mm:ss';
const DATE_PATTERN = 'yyyy-MM-dd';

/** How many of the column's units make one of the expression's: 1000 for `ts / 1000`. */
function scaleOf(expression: Expression): number {
  const scale = Number((1 / withoutFactors(expression).factor).toPrecision(12));
  return scale >= 1e-9 && scale <= 1e9 ? scale : 1;
}

function castConversion(type: string): Conversion | null {
  if (['TINYINT', 'SMALLINT', 'INT', 'BIGINT'].includes(type)) return { to: 'number', whole: true };
  if (['DECIMAL', 'FLOAT', 'DOUBLE'].includes(type)) return { to: 'number', whole: false };
  if (type === 'DATE') return { to: 'time', pattern: DATE_PATTERN, perSecond: 1 };
  const isTimestamp = type === 'TIMESTAMP' || type === 'TIMESTAMP_LTZ';
  return isTimestamp ? { to: 'time', pattern: TIMESTAMP_PATTERN, perSecond: 1 } : null;
}

function conversionOf({
  name,
  operands: [first, second],
  type,
}: CallExpression): Conversion | null {
  if (!first) return null;
  const text = second?.is === 'literal' && second.type === 'STRING' ? second.value : null;
  const digits = text === null ? literalOf(second) : null;
  switch (name) {
    case 'FROM_UNIXTIME':
      return { to: 'epoch', perSecond: scaleOf(first) };
    case 'TO_TIMESTAMP_LTZ':
      if (digits === null) {
        return { to: 'time', pattern: text ?? TIMESTAMP_PATTERN, perSecond: 1000 * scaleOf(first) };
      }
      return { to: 'epoch', perSecond: 10 ** Math.min(9, Number(digits)) * scaleOf(first) };
    case 'TO_TIMESTAMP':
    case 'UNIX_TIMESTAMP':
      return { to: 'time', pattern: text ?? TIMESTAMP_PATTERN, perSecond: 1 };
    case 'TO_DATE':
      return { to: 'time', pattern: text ?? DATE_PATTERN, perSecond: 1 };
    case 'JSON_VALUE':
    case 'JSON_QUERY':
    case 'JSON_EXISTS':
      return { to: 'json', paths: text === null ? [] : [text] };
    case 'CAST':
    case 'TRY_CAST':
      return castConversion(type);
    default:
      return null;
  }
}

/** The innermost conversion decides, unless it only makes a number on the way to a time. */
function combine(outer: Conversion | undefined, inner: Conversion): Conversion {
  if (outer?.to === 'json' && inner.to === 'json') {
    return { to: 'json', paths: [...outer.paths, ...inner.paths] };
  }
  return outer && inner.to === 'number' && outer.to !== 'number' ? outer : inner;
}

/** The conversions of one table's columns, and of the fields within them, by name. */
export function readConversions(
  expressions: readonly Expression[],
  table: string,
): Map<string, Conversion> {
  const conversions = new Map<string, Conversion>();
  for (const part of expressions.flatMap(partsOf)) {
    const conversion = part.is === 'call' && conversionOf(part);
    const [subject] = conversion ? columnsIn(part) : [];
    const name = subject?.table === table ? subject.path.at(-1) : undefined;
    if (conversion && name !== undefined)
      conversions.set(name, combine(conversions.get(name), conversion));
  }
  return conversions;
}
