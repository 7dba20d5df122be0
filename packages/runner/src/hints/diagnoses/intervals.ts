import { isWord, quoteString, type Token, tokenValue } from '@streamfiddle/sql';
import { insertAfter, replace, rewrite } from '../edits';
import { type Advice, PARSE_FAILED, type Diagnosis, says, saysOf } from '../diagnosis';
import type { Scene } from '../scene';
import { code } from '../spelling';

const UNITS = ['SECOND', 'MINUTE', 'HOUR', 'DAY', 'MONTH', 'YEAR'];

/** Flink's spelling of so many of a unit, which may be abbreviated or plural. */
function intervalOf(amount: string, unit: string): string | undefined {
  if (/^(ms|milli)/i.test(unit)) {
    const seconds = Number(amount) / 1000;
    return intervalOf(String(seconds), 'SECOND');
  }
  const name = UNITS.find((each) => each.startsWith(unit.toUpperCase().replace(/(?<=.)S$/, '')));
  const digits = amount.split('.')[0]?.length ?? 0;
  return name && `${quoteString(amount)} ${name}${digits > 2 ? `(${digits})` : ''}`;
}

function foreignInterval(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const index = [at - 2, at - 1, at].find((each) => isWord(tokens[each], 'INTERVAL')) ?? -2;
  const [value, next] = [tokens[index + 1], tokens[index + 2]];
  if (!value) return null;
  const inMilliseconds = next !== undefined && /^MILLISECONDS?$/i.test(next.text);
  const [, amount, unit] =
    /^(\d+) *([a-z]+)$/i.exec(tokenValue(value) + (inMilliseconds ? next.text : '')) ?? [];
  const interval = amount && unit && intervalOf(amount, unit);
  if (!interval) return null;
  const hint =
    'An interval is a quoted number followed by its unit, of which SECOND is the smallest.';
  return rewrite(scene, inMilliseconds ? [value, next] : [value], interval, hint);
}

function tooManyDigits(scene: Scene, value: string, unit: string): Advice {
  const digits = value.replace(/\D/g, '').length;
  const hint = `An interval takes two digits unless its unit allows more, as in ${code(`${unit}(${digits})`)}.`;
  const token = scene.marked.find((each) => isWord(each, unit, `${unit}S`));
  const sized = token && scene.tokens[scene.tokens.indexOf(token) + 1]?.text === '(';
  if (!token || sized) return { hint };
  return {
    hint,
    fix: {
      label: `Change to ${unit}(${digits})`,
      edits: [insertAfter(scene, [token], `(${digits})`)],
    },
  };
}

function unquotedWindowSize(scene: Scene): Advice | null {
  const isAmount = (token: Token, index: number): boolean =>
    token.kind === 'number' && isWord(scene.tokens[index - 1], 'INTERVAL');
  const amounts = scene.tokens.filter(isAmount);
  if (amounts.length === 0) return null;
  return {
    hint: "A window's size must be a constant, and only a quoted number makes an interval one.",
    place: amounts.slice(0, 1),
    fix: {
      label: 'Add the quotes',
      edits: amounts.map((each) => replace(scene, [each], quoteString(each.text))),
    },
  };
}

function isoLiteral(scene: Scene, text: string): Advice {
  const hint =
    "A timestamp is written as `TIMESTAMP '2024-01-31 10:00:00'`, with seconds and no T or zone.";
  const [, date, time = '00:00', seconds = ':00'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:[\d.]+)?)?$/.exec(text) ?? [];
  const literal = scene.marked.filter((token) => token.kind === 'string');
  const written = `${date ?? ''} ${time}${seconds}`;
  return date && literal.length === 1 && written !== text
    ? rewrite(scene, literal, quoteString(written), hint)
    : { hint };
}

export const INTERVAL_DIAGNOSES: Diagnosis[] = [
  { when: PARSE_FAILED, advise: foreignInterval },
  { when: /Interval field value ([\d,]+) exceeds precision of (\w+)/, advise: tooManyDigits },
  { when: /Only constant window descriptors|constant intervals/, advise: unquotedWindowSize },
  { when: /Illegal TIMESTAMP literal '(.*?)'/, advise: isoLiteral },
  says(
    /Cannot apply '[-+]' to arguments of type '<TIMESTAMP[^']* <(?:INTEGER|BIGINT)>'/,
    "Time moves by an interval, not by a bare number: write `INTERVAL '5' SECOND`.",
  ),
  says(
    /Cannot apply '-' to arguments of type '<TIMESTAMP[^']* <TIMESTAMP/,
    'The time between two timestamps is `TIMESTAMPDIFF(SECOND, earlier, later)`.',
  ),
  says(
    /size must be an integral multiple of (?:slide|step)|maxSize must be an integral multiple/,
    'The shorter interval comes first, and the size that follows must be a whole multiple of it.',
    'HOP',
    'CUMULATE',
  ),
  says(
    /MONTH and YEAR time unit are not supported/,
    "A window has a fixed length, which a month has not: group by `DATE_FORMAT(ts, 'yyyy-MM')` for a result that updates.",
    'MONTH',
    'MONTHS',
    'YEAR',
    'YEARS',
  ),
  saysOf(
    /cannot be cast to class \S+SqlIdentifier|alias must be a simple identifier/,
    ['DESCRIPTOR'],
    'DESCRIPTOR takes the bare name of a column: no quotes, no table and no expression.',
  ),
  saysOf(
    PARSE_FAILED,
    ['TABLE ( SELECT'],
    'A window function takes a subquery in brackets alone, without the word TABLE.',
  ),
];
