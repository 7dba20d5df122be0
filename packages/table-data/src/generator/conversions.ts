import { closingIndex, isName, isWord, tokenValue, type Token } from '@streamfiddle/sql';
import { isNumeric, parseDataType } from '../cells/data-type';

/** What the SQL turns a column into, and so what its values must look like. */
export type Conversion =
  | { to: 'number'; whole: boolean }
  | { to: 'epoch'; perSecond: number }
  /** `perSecond` applies instead of the pattern where the column turns out to be a number. */
  | { to: 'time'; pattern: string; perSecond: number }
  | { to: 'json'; paths: string[] };

const TIMESTAMP_PATTERN = 'yyyy-MM-dd HH:mm:ss';
const DATE_PATTERN = 'yyyy-MM-dd';

function splitArguments(tokens: readonly Token[], open: number): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens.slice(open + 1, closingIndex(tokens, open))) {
    if (token.text === '(') depth++;
    else if (token.text === ')') depth--;
    if (depth === 0 && token.text === ',') parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts;
}

/** The first name in an expression that is neither a function nor a qualifier. */
function subjectOf(expression: Token[]): string | null {
  const subject = expression.find(
    (token, i) => isName(token) && !['(', '.'].includes(expression[i + 1]?.text ?? ''),
  );
  return subject ? tokenValue(subject) : null;
}

/** How many of the column's units make one of the expression's: 1000 for `ts / 1000`. */
function scaleOf(expression: Token[]): number {
  return expression.reduce((scale, token, i) => {
    const factor = token.kind === 'number' ? Number(token.text) : 0;
    if (factor < 1000 || factor > 1e9) return scale;
    if (expression[i - 1]?.text === '/') return scale * factor;
    return [expression[i - 1]?.text, expression[i + 1]?.text].includes('*')
      ? scale / factor
      : scale;
  }, 1);
}

function castConversion(expression: Token[]): Conversion | null {
  const as = expression.findLastIndex((token) => isWord(token, 'AS'));
  const target = expression.slice(as + 1).map((token) => token.text);
  const type = parseDataType(target.join(' '));
  if (isNumeric(type)) return { to: 'number', whole: type.kind.endsWith('INT') };
  if (type.kind === 'DATE') return { to: 'time', pattern: DATE_PATTERN, perSecond: 1 };
  const isTimestamp = type.kind.startsWith('TIMESTAMP');
  return isTimestamp ? { to: 'time', pattern: TIMESTAMP_PATTERN, perSecond: 1 } : null;
}

function conversionOf(name: string, first: Token[], second?: Token): Conversion | null {
  const text = second?.kind === 'string' ? tokenValue(second) : null;
  switch (name) {
    case 'FROM_UNIXTIME':
      return { to: 'epoch', perSecond: scaleOf(first) };
    case 'TO_TIMESTAMP_LTZ':
      if (second?.kind !== 'number') {
        return { to: 'time', pattern: text ?? TIMESTAMP_PATTERN, perSecond: 1000 * scaleOf(first) };
      }
      return { to: 'epoch', perSecond: 10 ** Math.min(9, Number(second.text)) * scaleOf(first) };
    case 'TO_TIMESTAMP':
    case 'UNIX_TIMESTAMP':
      return { to: 'time', pattern: text ?? TIMESTAMP_PATTERN, perSecond: 1 };
    case 'TO_DATE':
      return { to: 'time', pattern: text ?? DATE_PATTERN, perSecond: 1 };
    case 'JSON_VALUE':
    case 'JSON_QUERY':
    case 'JSON_EXISTS':
      return { to: 'json', paths: text === null ? [] : [text] };
    default:
      return castConversion(first);
  }
}

const CONVERTERS =
  'FROM_UNIXTIME TO_TIMESTAMP_LTZ TO_TIMESTAMP UNIX_TIMESTAMP TO_DATE JSON_VALUE JSON_QUERY JSON_EXISTS CAST TRY_CAST'.split(
    ' ',
  );

/** The innermost conversion decides, unless it only makes a number on the way to a time. */
function combine(outer: Conversion | undefined, inner: Conversion): Conversion {
  if (outer?.to === 'json' && inner.to === 'json') {
    return { to: 'json', paths: [...outer.paths, ...inner.paths] };
  }
  return outer && inner.to === 'number' && outer.to !== 'number' ? outer : inner;
}

/** The conversions in the SQL, by column name. */
export function readConversions(tokens: readonly Token[]): Map<string, Conversion> {
  const conversions = new Map<string, Conversion>();
  tokens.forEach((token, index) => {
    if (tokens[index + 1]?.text !== '(' || !isWord(token, ...CONVERTERS)) return;
    const [first = [], second] = splitArguments(tokens, index + 1);
    const subject = subjectOf(first);
    const conversion = conversionOf(token.text.toUpperCase(), first, second?.[0]);
    if (subject === null || !conversion) return;
    conversions.set(subject, combine(conversions.get(subject), conversion));
  });
  return conversions;
}
