import type { Fiddle } from '@streamfiddle/core/fiddles';
import { formatInterval } from '@streamfiddle/insight/plan';
import { codeTokens, isName, isWord, matchesAt, tokenValue } from '@streamfiddle/sql';

/** The same fiddle with one thing changed. */
export interface Variant {
  label: string;
  fiddle: Fiddle;
}

/** The text after the column in `WATERMARK FOR ts AS ts - INTERVAL '2' SECOND`. */
interface Delay {
  from: number;
  to: number;
  ms: number;
}

const UNIT_MS: Partial<Record<string, number>> = {
  SECOND: 1000,
  MINUTE: 60_000,
  HOUR: 3_600_000,
  DAY: 86_400_000,
};
const DELAYS: [ms: number, sql: string][] = [
  [0, ''],
  [2000, " - INTERVAL '2' SECOND"],
  [10_000, " - INTERVAL '10' SECOND"],
  [60_000, " - INTERVAL '1' MINUTE"],
  [3_600_000, " - INTERVAL '1' HOUR"],
];

function findDelays(sql: string): Delay[] {
  const tokens = codeTokens(sql);
  return tokens.flatMap((_, at): Delay[] => {
    if (!matchesAt(tokens, at, 'WATERMARK', 'FOR')) return [];
    const [as, column, minus, interval, amount, unit, after] = tokens.slice(at + 3, at + 10);
    if (!column || !isWord(as, 'AS') || !isName(column)) return [];
    if (/^[,)]$/.test(minus?.text ?? '')) return [{ from: column.to, to: column.to, ms: 0 }];
    const unitMs = UNIT_MS[unit?.text.toUpperCase().replace(/S$/, '') ?? ''];
    const plain =
      minus?.text === '-' && isWord(interval, 'INTERVAL') && /^[,)]$/.test(after?.text ?? '');
    return plain && amount && unit && unitMs
      ? [{ from: column.to, to: unit.to, ms: Number(tokenValue(amount)) * unitMs }]
      : [];
  });
}

function withDelay(sql: string, delay: string): string {
  return findDelays(sql).reduceRight(
    (text, { from, to }) => text.slice(0, from) + delay + text.slice(to),
    sql,
  );
}

/** The other mode, and other watermark delays where the fiddle has plain ones. */
export function variantsOf(fiddle: Fiddle): Variant[] {
  const batch = fiddle.mode === 'batch';
  const otherMode: Variant = batch
    ? { label: 'Streaming mode', fiddle: { ...fiddle, mode: 'streaming', keepOpen: false } }
    : { label: 'Batch mode', fiddle: { ...fiddle, mode: 'batch', keepOpen: false } };
  const current = batch ? [] : [...findDelays(fiddle.schema), ...findDelays(fiddle.query)];
  const delays = DELAYS.filter(([ms]) => current.some((delay) => delay.ms !== ms)).map(
    ([ms, sql]) => ({
      label: ms === 0 ? 'No watermark delay' : `A ${formatInterval(ms)} watermark delay`,
      fiddle: {
        ...fiddle,
        schema: withDelay(fiddle.schema, sql),
        query: withDelay(fiddle.query, sql),
      },
    }),
  );
  return [otherMode, ...delays];
}
