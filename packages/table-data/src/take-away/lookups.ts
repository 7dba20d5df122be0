import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Table } from '@streamfiddle/core/tables';
import { named, type Name, type StatementFacts } from '@streamfiddle/core/validation';
import { applyEdits, type TextEdit } from '@streamfiddle/sql';

const AS_OF =
  /^\s+FOR\s+SYSTEM_TIME\s+AS\s+OF\s+(?:PROCTIME\s*\(\s*\)|(?:\w+|`[^`]*`)(?:\.(?:\w+|`[^`]*`))*)/i;
const LONGEST_CLAUSE = 1000;

/** The FOR SYSTEM_TIME AS OF that follows the name, if one does. */
export function asOfClause({ span }: Name, fiddle: Fiddle): string | undefined {
  return AS_OF.exec(fiddle[span.panel].slice(span.to, span.to + LONGEST_CLAUSE))?.[0];
}

/** Only a connector can be looked up, so a lookup becomes a regular join. `sql` is a part of the statement. */
export function withoutLookups(
  sql: string,
  statement: StatementFacts,
  fiddle: Fiddle,
  tables: ReadonlyMap<string, Table>,
): { sql: string; lookedUp: string[] } {
  const { panel, from: start } = statement.span;
  const offset = fiddle[panel].indexOf(sql, start);
  const edits = named(statement, 'reads').flatMap((read): (TextEdit & { table: string })[] => {
    const [clause, table] = [asOfClause(read, fiddle), tables.get(read.name)];
    const from = read.span.to - offset;
    if (!clause || !table || from < 0 || from > sql.length) return [];
    const isVersioned = table.watermark !== null && table.primaryKey.length > 0;
    return isVersioned ? [] : [{ from, to: from + clause.length, insert: '', table: table.name }];
  });
  edits.sort((a, b) => a.from - b.from);
  return { sql: applyEdits(sql, edits), lookedUp: edits.map(({ table }) => table) };
}
