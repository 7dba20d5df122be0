import type { Fiddle, Panel, Span } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { FlinkFailure } from '@streamfiddle/flink-pool';
import {
  codeTokens,
  isWord,
  matchesAt,
  offsetAt,
  positionAt,
  splitScript,
  type Token,
} from '@streamfiddle/sql';
import { RunFailure } from '../endings';

interface Edit {
  from: number;
  to: number;
  insert: string;
}

export interface Statement {
  span: Span;
  /** As the user wrote it. */
  text: string;
  tokens: Token[];
  /** What Flink is given: the text with `edit` applied. */
  sql: string;
  edit: Edit | null;
}

export function edited<Given extends Statement>(statement: Given, edit: Edit): Given {
  const { text } = statement;
  return { ...statement, edit, sql: text.slice(0, edit.from) + edit.insert + text.slice(edit.to) };
}

/** The terminal client's spelling switches a session's state; the other is one statement. */
function asOneStatement(statement: Statement): Statement {
  const semicolon = statement.tokens[3];
  const opensSet = matchesAt(statement.tokens, 0, 'BEGIN', 'STATEMENT', 'SET');
  return opensSet && semicolon?.text === ';'
    ? edited(statement, { from: 0, to: semicolon.to, insert: 'EXECUTE STATEMENT SET BEGIN ' })
    : statement;
}

export function statementOf(span: Span, text: string): Statement {
  return asOneStatement({ span, text, tokens: codeTokens(text), sql: text, edit: null });
}

function statementsOf(panel: Panel, script: string, limits: Limits): Statement[] {
  if (script.length > limits.panelCharacters) {
    const message = `The ${panel} has ${script.length} characters; the limit is ${limits.panelCharacters}.`;
    throw new RunFailure({ code: 'NOT_ALLOWED', message, panel });
  }
  const statements = splitScript(script).map(({ text, from, to }) =>
    statementOf({ panel, from, to }, text),
  );
  // A script for Flink's terminal client ends by leaving it.
  const [word, more] = statements.at(-1)?.tokens ?? [];
  const leaves = statements.length > 1 && !more && isWord(word, 'EXIT', 'QUIT');
  return leaves ? statements.slice(0, -1) : statements;
}

/** A fiddle's statements in the order in which they start. Throws a RunFailure past a limit. */
export function readStatements(fiddle: Fiddle, limits: Limits): Statement[] {
  const statements = [
    ...statementsOf('schema', fiddle.schema, limits),
    ...statementsOf('query', fiddle.query, limits),
  ];
  if (statements.length > limits.statements) {
    const message = `The fiddle has ${statements.length} statements; the limit is ${limits.statements}.`;
    throw new RunFailure({ code: 'NOT_ALLOWED', message });
  }
  return statements;
}

/** Moves an offset in what Flink was given to the same place in what the user wrote. */
export function offsetInText({ edit }: Statement, offset: number): number {
  if (!edit) return offset;
  const pastEdit = offset - edit.from - edit.insert.length;
  return pastEdit >= 0 ? edit.to + pastEdit : Math.min(offset, edit.from);
}

/** Moves a position in what Flink was given to the same place in what the user wrote. */
export function positionInText(
  statement: Statement,
  position: FlinkFailure['position'],
): FlinkFailure['position'] {
  const { text, sql, edit } = statement;
  if (!edit || !position) return position;
  const inText = (line: number, column: number): { line: number; column: number } =>
    positionAt(text, offsetInText(statement, offsetAt(sql, { line, column })));
  const end = inText(position.endLine, position.endColumn);
  return { ...inText(position.line, position.column), endLine: end.line, endColumn: end.column };
}
