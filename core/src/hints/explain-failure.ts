import type { RunError, RunErrorCode } from '../runs/run-error';
import { offsetAt, positionAt } from '../sql';
import type { FailedStatement, Failure } from './failure';

const CODES: Record<Failure['phase'], RunErrorCode> = {
  refused: 'NOT_ALLOWED',
  planning: 'SQL_ERROR',
  running: 'RUNTIME_ERROR',
};

/** Turns a failure into what the user reads: the cause and its place. */
export function explainFailure({ fiddle, statement, failure }: FailedStatement): RunError {
  const panelText = fiddle[statement.panel];
  const text = panelText.slice(statement.from, statement.to);
  const { position } = failure;
  const from = statement.from + (position ? offsetAt(text, position) : 0);
  const to = position
    ? statement.from + offsetAt(text, { line: position.endLine, column: position.endColumn + 1 })
    : statement.to;
  const messages = [...new Set(failure.causes.map((cause) => cause.message).filter(Boolean))];
  return {
    code: CODES[failure.phase],
    message: messages.at(-1)?.split('\n')[0] ?? 'Flink gave no reason.',
    panel: statement.panel,
    ...positionAt(panelText, from),
    from,
    to,
    detail: messages.join('\nCaused by: '),
  };
}
