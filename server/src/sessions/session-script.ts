import type { Mode } from '@streamfiddle/core/fiddles';
import type { RunState } from '@streamfiddle/core/runs';
import { codeTokens, isWord, offsetAt, splitScript, type Statement } from '@streamfiddle/core/sql';
import type { KeptStatement } from '@streamfiddle/db/sessions';

const DECLARING = ['CREATE', 'DROP', 'ALTER', 'REPLACE', 'USE', 'SET', 'RESET'];
const WRITING = ['INSERT', 'EXECUTE', 'BEGIN', 'STATEMENT', 'UPDATE', 'DELETE', 'TRUNCATE'];
/** Nothing can read back what these were given. */
const DISCARDING_CONNECTORS = ['print', 'blackhole'];

function startsWith({ text }: Statement, words: string[]): boolean {
  return isWord(codeTokens(text)[0], ...words);
}

/** Whether the script may write to a table, in which case a cut at the row limit would lose rows. */
export function mayWrite(sql: string): boolean {
  const createsFromQuery = ({ text }: Statement): boolean => {
    const tokens = codeTokens(text);
    return (
      isWord(tokens[0], 'CREATE', 'REPLACE') &&
      tokens.some((token) => isWord(token, 'SELECT', 'VALUES'))
    );
  };
  return splitScript(sql).some(
    (statement) => startsWith(statement, WRITING) || createsFromQuery(statement),
  );
}

function failedAt(sql: string, { error }: RunState): number {
  if (!error) return Infinity;
  if (error.panel !== 'query') return 0;
  return error.from ?? offsetAt(sql, { line: error.line ?? 1, column: error.column ?? 1 });
}

/** The statements of a call that changed the session, which later calls must start from. */
export function statementsToKeep(sql: string, mode: Mode, run: RunState): KeptStatement[] {
  const failure = failedAt(sql, run);
  const kept: KeptStatement[] = [];
  for (const statement of splitScript(sql)) {
    if (failure <= statement.to) break;
    const results = run.results.flatMap(({ statement: span, sink }, index) =>
      span.panel === 'query' && span.from < statement.to && span.to > statement.from
        ? [{ sink, index }]
        : [],
    );
    const jobs = run.jobs.filter((job) => results.some(({ index }) => job.results.includes(index)));
    // What came after a job that was cut off may never have run.
    if (run.status !== 'finished' && jobs.some((job) => !job.ended)) break;

    const writes = startsWith(statement, WRITING);
    if (!writes && !startsWith(statement, DECLARING)) continue;
    const discarded = results.every(({ sink }) =>
      run.tables.some(
        ({ name, connector }) => name === sink && DISCARDING_CONNECTORS.includes(connector ?? ''),
      ),
    );
    if (writes && results.length > 0 && discarded) continue;
    // A bare SET only lists the settings.
    if (!writes && codeTokens(statement.text).length === 1 && results.length > 0) continue;
    kept.push({ sql: statement.text, mode: jobs.length > 0 ? mode : null });
  }
  return kept;
}

/** The schema that rebuilds a session for a call in this mode. */
export function replayScript(statements: KeptStatement[], mode: Mode): string {
  const switchTo = (next: Mode): string => `SET 'execution.runtime-mode' = '${next}'`;
  return statements
    .flatMap((kept) =>
      kept.mode === null || kept.mode === mode
        ? [kept.sql]
        : [switchTo(kept.mode), kept.sql, switchTo(mode)],
    )
    .map((sql) => `${sql}\n;\n`)
    .join('');
}
