import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Column, Table } from '@streamfiddle/core/tables';
import {
  codeTokens,
  type Declaration,
  isName,
  isWord,
  readDeclaration,
  splitScript,
  tokenValue,
} from '@streamfiddle/sql';

/** As much of a table as the editor needs. */
export interface KnownTable {
  name: string;
  kind: Table['kind'];
  columns: Column[];
  timeColumn: string | null;
}

export function declarationsOf({ schema, query }: Pick<Fiddle, 'schema' | 'query'>): Declaration[] {
  return [schema, query]
    .flatMap(splitScript)
    .flatMap(({ text }) => readDeclaration(codeTokens(text)) ?? []);
}

/** A function that the script creates, and the class that it names. */
export interface KnownFunction {
  name: string;
  className: string;
}

export function knownFunctions({
  schema,
  query,
}: Pick<Fiddle, 'schema' | 'query'>): KnownFunction[] {
  return [schema, query].flatMap(splitScript).flatMap(({ text }) => {
    const tokens = /^CREATE\b/i.test(text) ? codeTokens(text) : [];
    const as = tokens.findIndex((token) => isWord(token, 'AS'));
    const [name, className] = [tokens[as - 1], tokens[as + 1]];
    const isFunction = tokens.slice(1, 4).some((token) => isWord(token, 'FUNCTION'));
    return isFunction && name && className?.kind === 'string'
      ? [{ name: tokenValue(name), className: tokenValue(className) }]
      : [];
  });
}

export function declaredColumns({ elements }: Declaration): Column[] {
  return elements.flatMap(([name, type]) =>
    name && isName(name)
      ? [{ name: tokenValue(name), type: type && !isWord(type, 'AS') ? type.text : '' }]
      : [],
  );
}

/**
 * The tables that the text declares. Flink's word on one comes late or not at all, so its columns
 * are read from the text, and only their types, and those of a view, are taken from Flink.
 */
export function knownTables(
  fiddle: Pick<Fiddle, 'schema' | 'query'>,
  resolved: Table[],
): KnownTable[] {
  const tables = declarationsOf(fiddle).map((declaration) => {
    const { name, kind, elements } = declaration;
    const table = resolved.find((each) => each.name === name);
    const columns = new Map(
      [...declaredColumns(declaration), ...(table?.columns ?? [])].map((column) => [
        column.name,
        column,
      ]),
    );
    const marked = elements.find(([first]) => isWord(first, 'WATERMARK'))?.[2];
    const timeColumn = marked ? tokenValue(marked) : (table?.watermark?.column ?? null);
    return { name, kind, columns: [...columns.values()], timeColumn };
  });
  return [...new Map(tables.map((table) => [table.name, table])).values()];
}
