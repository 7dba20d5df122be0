import type { Fiddle, Panel, Span } from '@streamfiddle/core/fiddles';

/** A stretch of a panel's text, down to a statement that gave these results. */
export interface Passage {
  panel: Panel;
  sql: string;
  /** Indexes of the run's results. None for the text after a panel's last result. */
  results: number[];
}

/** What still belongs to a statement after its last word: its semicolon, and a remark beside it. */
const TAIL = /^\s*;?[ \t]*(?:--.*)?/;

function passagesOf(panel: Panel, text: string, statements: readonly Span[]): Passage[] {
  const ends = statements.filter((statement) => statement.panel === panel).map(({ to }) => to);
  const passages: Passage[] = [];
  let from = 0;
  for (const end of [...new Set(ends)].sort((a, b) => a - b)) {
    const rest = text.slice(end);
    const to = end + (/^\s*;/.test(rest) ? (TAIL.exec(rest)?.[0].length ?? 0) : 0);
    const results = statements.flatMap((statement, index) =>
      statement.panel === panel && statement.to === end ? [index] : [],
    );
    passages.push({ panel, sql: text.slice(from, to).trim(), results });
    from = to;
  }
  const rest = text.slice(from).trim();
  return rest === '' ? passages : [...passages, { panel, sql: rest, results: [] }];
}

/** The whole script, cut after each statement that gave a result. */
export function workedAnswer(fiddle: Fiddle, results: readonly { statement: Span }[]): Passage[] {
  const statements = results.map(({ statement }) => statement);
  return (['schema', 'query'] as const).flatMap((panel) =>
    passagesOf(panel, fiddle[panel], statements),
  );
}
