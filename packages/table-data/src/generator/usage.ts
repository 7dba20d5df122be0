import type { Table } from '@streamfiddle/core/tables';
import {
  codeTokens,
  isName,
  isReservedWord,
  isWord,
  tokenValue,
  type Token,
} from '@streamfiddle/sql';
import { ComparisonReader, type ColumnReference, type Comparison } from './comparisons';
import { readConversions, type Conversion } from './conversions';

/** What a script asks of its tables' columns. */
export interface Usage {
  equalities: [ColumnReference, ColumnReference][];
  /** Whether the script inserts into the table, which then needs no generated rows. */
  writes(table: Table): boolean;
  refersTo(reference: ColumnReference, table: Table, name: string): boolean;
  comparisons(table: Table, name: string): Comparison[];
  conversion(table: Table, name: string): Conversion | undefined;
}

/** The tables that each qualifier may stand for: its own name, or an alias given anywhere. */
function readQualifiers(tokens: readonly Token[], tables: Table[]): Map<string, Set<string>> {
  const qualifiers = new Map<string, Set<string>>();
  const byBareName = new Map(tables.map((table) => [table.name.split('.').at(-1), table]));
  tokens.forEach((token, index) => {
    const table = isName(token) ? byBareName.get(tokenValue(token)) : undefined;
    if (table?.kind !== 'table') return;
    let at = index + 1;
    if (isWord(tokens[at], 'FOR')) {
      // FOR SYSTEM_TIME AS OF qualifier.column
      for (at += 5; tokens[at]?.text === '.';) at += 2;
    }
    const alias = tokens[isWord(tokens[at], 'AS') ? at + 1 : at];
    const hasAlias = alias && isName(alias) && !isReservedWord(alias.text);
    for (const name of (hasAlias ? [token, alias] : [token]).map(tokenValue)) {
      qualifiers.set(name, (qualifiers.get(name) ?? new Set<string>()).add(table.name));
    }
  });
  return qualifiers;
}

export function readUsage(sql: string, tables: Table[]): Usage {
  const tokens = codeTokens(sql);
  const { comparisons, equalities } = new ComparisonReader(tokens);
  const qualifiers = readQualifiers(tokens, tables);
  const conversions = readConversions(tokens);
  const ownConversions = new Map(
    tables.map((table) => {
      const computed = table.columns.filter((column) => column.origin === 'computed');
      const expressions = computed.map((column) => column.expression).join(', ');
      return [table.name, readConversions(codeTokens(expressions))];
    }),
  );
  const refersTo: Usage['refersTo'] = (reference, table, name) =>
    reference.name === name && (qualifiers.get(reference.qualifier ?? '')?.has(table.name) ?? true);
  const written = new Set(
    tokens
      .filter(
        (_, i) => isWord(tokens[i - 2], 'INSERT') && isWord(tokens[i - 1], 'INTO', 'OVERWRITE'),
      )
      .map(tokenValue),
  );
  return {
    equalities,
    writes: (table) => written.has(table.name),
    refersTo,
    comparisons: (table, name) => comparisons.filter(({ column }) => refersTo(column, table, name)),
    conversion: (table, name) => ownConversions.get(table.name)?.get(name) ?? conversions.get(name),
  };
}
