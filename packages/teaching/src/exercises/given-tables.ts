import {
  codeTokens,
  isWord,
  matchesAt,
  readDeclaration,
  splitScript,
  type Statement,
  type Token,
} from '@streamfiddle/sql';

/** The name that a statement gives a table, unless a query fills it: that is part of an answer. */
function tableDeclared(tokens: Token[]): string | null {
  const declaration = readDeclaration(tokens);
  const hasQuery = tokens.some((token) => isWord(token, 'SELECT'));
  return declaration?.kind === 'table' && !hasQuery ? declaration.name : null;
}

export function declaredTables(sql: string): string[] {
  return splitScript(sql).flatMap(({ text }) => tableDeclared(codeTokens(text)) ?? []);
}

function setsUpTables({ text }: Statement): boolean {
  const tokens = codeTokens(text);
  if (isWord(tokens[0], 'INSERT')) return !tokens.some((token) => isWord(token, 'SELECT', 'TABLE'));
  return (
    tableDeclared(tokens) !== null ||
    isWord(tokens[0], 'USE') ||
    matchesAt(tokens, 0, 'DROP', 'TABLE') ||
    ['DATABASE', 'CATALOG'].some((word) => matchesAt(tokens, 0, 'CREATE', word))
  );
}

/**
 * A script that was pasted whole into Query declares its tables there, where learners would never
 * see them. This moves them, and the rows typed into them, to the schema. Views and settings stay,
 * as part of the answer. Null if there is nothing to move.
 */
export function giveTables<Sql extends { schema: string; query: string }>(script: Sql): Sql | null {
  const { schema, query } = script;
  if (declaredTables(query).length === 0) return null;
  const statements = splitScript(query);
  const moved = statements.slice(0, -1).filter(setsUpTables);
  if (moved.length === 0) return null;

  const write = (all: Statement[]): string => all.map(({ text }) => `${text};`).join('\n\n');
  const end = splitScript(schema).at(-1)?.to;
  const closed = end === undefined || codeTokens(schema).at(-1)?.text === ';';
  const before = closed ? schema : `${schema.slice(0, end)};${schema.slice(end)}`;
  return {
    ...script,
    schema: [before.trim(), write(moved)].filter(Boolean).join('\n\n'),
    query: write(statements.filter((statement) => !moved.includes(statement))),
  };
}
