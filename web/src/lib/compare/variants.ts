import { choiceOf, plainFiddle, type Fiddle, type Mode } from '@streamfiddle/core/fiddles';
import { otherFlinks } from '@streamfiddle/core/versions';
import { formatInterval } from '@streamfiddle/insight/plan';
import {
  applyEdits,
  codeTokens,
  isName,
  isWord,
  matchesAt,
  setModeEdits,
  tokenValue,
} from '@streamfiddle/sql';

/** The same fiddle with one thing changed. */
export interface Variant {
  label: string;
  varies: 'mode' | 'delay' | 'flink';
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

function withDelay(sql: string, insert: string): string {
  return applyEdits(
    sql,
    findDelays(sql).map(({ from, to }) => ({ from, to, insert })),
  );
}

function inMode(fiddle: Fiddle, mode: Mode): Variant {
  const rewritten = (sql: string): string => applyEdits(sql, setModeEdits(sql, mode));
  return {
    label: mode === 'batch' ? 'Batch mode' : 'Streaming mode',
    varies: 'mode',
    fiddle: { ...fiddle, schema: rewritten(fiddle.schema), query: rewritten(fiddle.query), mode },
  };
}

export function versionVariants(fiddle: Fiddle): Variant[] {
  return otherFlinks(choiceOf(fiddle, 'flink')).map((flink) => ({
    label: `Flink ${flink}`,
    varies: 'flink',
    fiddle: plainFiddle({ ...fiddle, flink }),
  }));
}

/** The mode that it did not run in, and other watermark delays where the fiddle has plain ones. */
export function variantsOf(fiddle: Fiddle, ranIn: Mode = fiddle.mode): Variant[] {
  const batch = ranIn === 'batch';
  const current = batch ? [] : [...findDelays(fiddle.schema), ...findDelays(fiddle.query)];
  const delays = DELAYS.filter(([ms]) => current.some((delay) => delay.ms !== ms)).map(
    ([ms, sql]): Variant => ({
      label: ms === 0 ? 'No watermark delay' : `A ${formatInterval(ms)} watermark delay`,
      varies: 'delay',
      fiddle: {
        ...fiddle,
        schema: withDelay(fiddle.schema, sql),
        query: withDelay(fiddle.query, sql),
      },
    }),
  );
  return [inMode(fiddle, batch ? 'streaming' : 'batch'), ...delays];
}
