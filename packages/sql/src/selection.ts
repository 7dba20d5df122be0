import { splitScript, type Statement } from './split-script';

const ONLY_READS = /^(?:\(|(?:SELECT|WITH|VALUES|TABLE|SHOW|DESC|DESCRIBE|EXPLAIN)\b)/i;

/** The statement that a cursor is in, or else the one it has just left, or else the first. */
export function statementAt(script: string, offset: number): Statement | undefined {
  const statements = splitScript(script);
  return statements.findLast(({ from }) => from <= offset) ?? statements[0];
}

/**
 * The script that runs a selection: the selected text, after the statements that set things up
 * for it. All else before it turns to spaces, so that an error keeps its line and column.
 */
export function selectionScript(script: string, from: number, to: number): string {
  const blank = (start: number, end: number): string =>
    script.slice(start, end).replace(/[^\n]/g, ' ');
  let kept = '';
  for (const statement of splitScript(script)) {
    if (statement.to >= from || ONLY_READS.test(statement.text)) continue;
    kept += `${blank(kept.length, statement.from)}${statement.text}`;
    // A comment may stand before the semicolon, so the statement gets its own in the first free place.
    const free = script.slice(statement.to, from).search(/[^\n]/);
    kept += `${blank(statement.to, statement.to + free)};`;
  }
  return kept + blank(kept.length, from) + script.slice(from, to);
}
