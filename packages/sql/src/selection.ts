import type { Fiddle, Span } from '@streamfiddle/core/fiddles';
import { splitScript, type Statement } from './split-script';
import { codeTokens } from './tokenize';

const ONLY_READS = /^(?:\(|(?:SELECT|WITH|VALUES|TABLE|SHOW|DESC|DESCRIBE|EXPLAIN)\b)/i;

/** Where the semicolon after a statement is. Only comments stand between the two. */
function semicolonAfter(script: string, { to }: Statement, next: Statement | undefined): number {
  const [semicolon] = codeTokens(script.slice(to, next?.from));
  return semicolon ? to + semicolon.from : script.length;
}

/**
 * The statement that a cursor means. Its indent and the comment above it count as part of it. The
 * rest of its last line does too, as do the empty lines below.
 */
export function statementAt(script: string, offset: number): Statement | undefined {
  const statements = splitScript(script);
  const index = statements.findLastIndex(({ from }) => from <= offset);
  const [left, next] = [statements[index], statements[index + 1]];
  if (!left || !next) return left ?? next;
  const lineEnd = script.indexOf('\n', semicolonAfter(script, left, next));
  if (lineEnd < 0 || offset <= lineEnd) return left;
  const cursorLineEnd = script.indexOf('\n', offset);
  const passed = script.slice(lineEnd, cursorLineEnd < 0 ? undefined : cursorLineEnd);
  return passed.trim() === '' ? left : next;
}

/**
 * The script that runs a selection: the selected text, after the statements that set things up
 * for it. All else before it turns to spaces, so that an error keeps its line and column.
 */
export function selectionScript(script: string, from: number, to: number): string {
  const blank = (start: number, end: number): string =>
    script.slice(start, end).replace(/[^\n]/g, ' ');
  const statements = splitScript(script);
  let kept = '';
  for (const [index, statement] of statements.entries()) {
    if (statement.to > from) break;
    if (ONLY_READS.test(statement.text)) continue;
    kept += blank(kept.length, statement.from) + statement.text;
    const semicolon = semicolonAfter(script, statement, statements[index + 1]);
    // Otherwise the semicolon is part of the selection.
    if (semicolon < from) kept += `${blank(kept.length, semicolon)};`;
  }
  return kept + blank(kept.length, from) + script.slice(from, to);
}

/** The fiddle with only what runs for a selection. Offsets into it hold in the whole one too. */
export function selectedPart<Whole extends Pick<Fiddle, 'schema' | 'query'>>(
  fiddle: Whole,
  selection: Span | null | undefined,
): Whole {
  if (!selection) return fiddle;
  const { panel, from, to } = selection;
  const text = selectionScript(fiddle[panel], from, to);
  return panel === 'query' ? { ...fiddle, query: text } : { ...fiddle, schema: text, query: '' };
}

/** Whether a run of the selection leaves out any of the fiddle's SQL. */
export function leavesOut(fiddle: Pick<Fiddle, 'schema' | 'query'>, selection: Span): boolean {
  const code = ({ schema, query }: typeof fiddle): string =>
    JSON.stringify([schema, query].flatMap(splitScript).map(({ text }) => text));
  return code(selectedPart(fiddle, selection)) !== code(fiddle);
}
