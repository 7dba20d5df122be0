import type { Fiddle, Panel, Span } from '@streamfiddle/core/fiddles';
import type { Table } from '@streamfiddle/core/tables';
import {
  codeTokens,
  type Declaration,
  offsetAt,
  readDeclaration,
  splitScript,
  type Token,
} from '@streamfiddle/sql';
import type { FailedStatement, Failure } from './failure';

export interface PanelStatement {
  panel: Panel;
  /** In the panel's offsets. */
  tokens: Token[];
}

export type PanelDeclaration = Declaration & PanelStatement;

/** A failure with everything around it that a diagnosis may look at. */
export interface Scene extends PanelStatement {
  fiddle: Fiddle;
  failure: Failure;
  tables: Table[];
  /** The index of the first token that Flink points at; -1 if it points nowhere. */
  at: number;
  /** The tokens that Flink points at. */
  marked: Token[];
  /** Every statement of both panels, in script order. */
  script: PanelStatement[];
  declarations: PanelDeclaration[];
}

function tokensIn(fiddle: Fiddle, { panel, from, to }: Span): Token[] {
  return codeTokens(fiddle[panel].slice(from, to)).map((token) => ({
    ...token,
    from: token.from + from,
    to: token.to + from,
  }));
}

function readScript(fiddle: Fiddle): PanelStatement[] {
  return (['schema', 'query'] as const).flatMap((panel) =>
    splitScript(fiddle[panel]).map(({ from, to }) => ({
      panel,
      tokens: tokensIn(fiddle, { panel, from, to }),
    })),
  );
}

/** Some errors in a CREATE TABLE give their place in their message alone. */
function positionOf({ position, causes }: Failure): Failure['position'] {
  if (position) return position;
  const messages = causes.map(({ message }) => message).join('\n');
  const place = /line (\d+), column (\d+)(?: to line (\d+), column (\d+))?/.exec(messages);
  if (!place) return null;
  const [, line, column, endLine = line, endColumn = column] = place;
  return {
    line: Number(line),
    column: Number(column),
    endLine: Number(endLine),
    endColumn: Number(endColumn),
  };
}

function markedTokens({ fiddle, statement, failure }: FailedStatement, tokens: Token[]): Token[] {
  const position = failure.phase === 'running' ? null : positionOf(failure);
  if (!position) return [];
  const text = fiddle[statement.panel].slice(statement.from, statement.to);
  const from = statement.from + offsetAt(text, position);
  const last =
    statement.from + offsetAt(text, { line: position.endLine, column: position.endColumn });
  const marked = tokens.filter((token) => token.to > from && token.from <= last);
  if (marked.length > 0) return marked;
  // The lexer and the parser both stop past the end when the text runs out.
  const ranOut = failure.causes.some(({ message }) => message.includes('<EOF>'));
  return ranOut ? tokens.slice(-1) : [];
}

export function readScene(failed: FailedStatement): Scene {
  const { fiddle, statement, failure, tables } = failed;
  const tokens = tokensIn(fiddle, statement);
  const marked = markedTokens(failed, tokens);
  const script = readScript(fiddle);
  const declarations = script.flatMap(({ panel, tokens }) => {
    const declaration = readDeclaration(tokens);
    return declaration ? [{ ...declaration, panel }] : [];
  });
  const at = marked[0] ? tokens.indexOf(marked[0]) : -1;
  return {
    fiddle,
    failure,
    tables,
    panel: statement.panel,
    tokens,
    at,
    marked,
    script,
    declarations,
  };
}

/** Whether the statement begins after the failed one does. */
export function comesLater(scene: Scene, { panel, tokens }: PanelStatement): boolean {
  if (panel !== scene.panel) return panel === 'query';
  return (tokens[0]?.from ?? 0) > (scene.tokens[0]?.from ?? 0);
}

/** The declaration of this name that was in force at the failure. */
export function declarationOf(scene: Scene, name: string): PanelDeclaration | undefined {
  const earlier = scene.declarations.filter((each) => !comesLater(scene, each));
  // After USE, a table of another database is declared by its bare name.
  return (
    earlier.findLast((each) => each.name === name) ??
    earlier.findLast((each) => name.endsWith(`.${each.name}`))
  );
}

export function tableNamed({ tables }: Scene, name: string): Table | undefined {
  // After USE, a bare name is that of a table in another database.
  return (
    tables.find((table) => table.name === name) ??
    tables.find((table) => table.name.endsWith(`.${name}`))
  );
}

/** The text from the first of these tokens of the failed statement to the last. */
export function textOf({ fiddle, panel }: Scene, tokens: readonly Token[]): string {
  return fiddle[panel].slice(tokens[0]?.from ?? 0, tokens.at(-1)?.to ?? 0);
}
