import { dottedName, isWord, tableName, tokenValue, type Token } from '@streamfiddle/sql';

/** The database that is current after this statement. */
export function databaseAfter(tokens: readonly Token[], current: string): string {
  const name = dottedName(tokens, 1);
  const last = name.at(-1);
  const isUse = isWord(tokens[0], 'USE') && name.length === tokens.length - 1;
  return isUse && last ? tokenValue(last) : current;
}

/** The tables that a statement creates, drops or writes, by the names under which a run lists them. */
export function targetTables(tokens: readonly Token[], database: string): string[] {
  return tokens.flatMap((token, index) => {
    const before = tokens[index - 1];
    const writes = isWord(before, 'INSERT', 'UPSERT') && isWord(token, 'INTO', 'OVERWRITE');
    const declares =
      isWord(token, 'TABLE') && isWord(before, 'CREATE', 'REPLACE', 'DROP', 'TEMPORARY');
    if (!writes && !declares) return [];
    let start = index + 1;
    while (isWord(tokens[start], 'IF', 'NOT', 'EXISTS')) start++;
    const path = dottedName(tokens, start).filter(({ text }) => text !== '.');
    return path.length > 0 ? tableName([database, ...path.map(tokenValue)]) : [];
  });
}
