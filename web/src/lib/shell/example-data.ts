import { hasOwnInput, type Fiddle, type Panel } from '@streamfiddle/core/fiddles';
import { examples } from '@streamfiddle/examples';
import { codeTokens, readDeclaration, splitScript } from '@streamfiddle/sql';

/** A paste, or a deletion of more than a few words. */
export interface BulkEdit {
  panel: Panel;
  inserted: string;
  before: Fiddle;
  after: Fiddle;
}

/** By lower-case name, each table's last declaration, without its layout and comments. */
function declarations(...texts: string[]): Map<string, string> {
  const found = new Map<string, string>();
  for (const { text } of texts.flatMap(splitScript)) {
    const tokens = codeTokens(text).filter((token) => token.text !== ';');
    const name = readDeclaration(tokens)?.name.toLowerCase();
    if (name) found.set(name, tokens.map((token) => token.text.toLowerCase()).join(' '));
  }
  return found;
}

function isExampleData(table: string, csv: string): boolean {
  return examples.some(({ data }) => data?.[table] === csv);
}

/**
 * An example's rows belong to its SQL: they go when their table's declaration is removed or another
 * is pasted, and return when it is pasted back. Rows that anyone has edited are theirs, and stay.
 */
export class ExampleData {
  readonly #gone = new Map<string, { csv: string; declaration: string }>();

  /** What the edit means for the table data. Null removes a table's rows. */
  follow({ inserted, before, after }: BulkEdit): Record<string, string | null> {
    const had = declarations(before.schema, before.query);
    const has = declarations(after.schema, after.query);
    const pasted = declarations(inserted);
    const changes = new Map<string, string | null>();
    for (const [table, csv] of Object.entries(after.data)) {
      const name = table.toLowerCase();
      const declaration = had.get(name);
      if (declaration === undefined || !isExampleData(table, csv)) continue;
      if (has.has(name) && (pasted.get(name) ?? declaration) === declaration) continue;
      this.#gone.set(table, { csv, declaration });
      changes.set(table, null);
    }
    for (const [table, { csv, declaration }] of this.#gone) {
      const back = pasted.get(table.toLowerCase()) === declaration;
      if (back && !hasOwnInput(after, table)) changes.set(table, csv);
    }
    return Object.fromEntries(changes);
  }
}
