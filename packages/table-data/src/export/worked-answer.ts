import type { Fiddle, Panel, Span } from '@streamfiddle/core/fiddles';
import { splitScript } from '@streamfiddle/sql';

/** A stretch of a panel's text, down to a statement that gave these results. */
export interface Passage {
  panel: Panel;
  sql: string;
  /** Indexes of the run's results. The text after a panel's last result has none. */
  results: number[];
}

/** What still belongs to a statement after its last word: its semicolon, and a remark beside it. */
const TAIL = /^(?:\s*;)?[ \t]*(?:--.*)?/;

function passagesOf(panel: Panel, text: string, sources: readonly Span[]): Passage[] {
  const passages: Passage[] = [];
  let unplaced = sources.flatMap((source, index) => (source.panel === panel ? [index] : []));
  let from = 0;
  for (const statement of splitScript(text)) {
    // A selection's result comes from only a part of its statement.
    const results = unplaced.filter((index) => (sources[index]?.to ?? 0) <= statement.to);
    if (results.length === 0) continue;
    unplaced = unplaced.filter((index) => !results.includes(index));
    const to = statement.to + (TAIL.exec(text.slice(statement.to))?.[0].length ?? 0);
    passages.push({ panel, sql: text.slice(from, to).trim(), results });
    from = to;
  }
  const sql = text.slice(from).trim();
  return sql === '' && unplaced.length === 0
    ? passages
    : [...passages, { panel, sql, results: unplaced }];
}

/** The whole script, cut after each statement that gave a result. */
export function workedAnswer(fiddle: Fiddle, results: readonly { statement: Span }[]): Passage[] {
  const sources = results.map(({ statement }) => statement);
  return (['schema', 'query'] as const).flatMap((panel) =>
    passagesOf(panel, fiddle[panel], sources),
  );
}
