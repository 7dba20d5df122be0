import type * as Y from 'yjs';
import { SharedSheet } from './shared-sheet';
import { baseCsv, documentDataNames, editedTables, writeDocumentTable } from './stored-edits';

/** All the table data in a shared document. Keep it: reading again reuses what is unchanged. */
export class SharedData {
  readonly #doc: Y.Doc;
  readonly #sheets = new Map<string, SharedSheet>();

  constructor(doc: Y.Doc) {
    this.#doc = doc;
  }

  sheet(table: string): SharedSheet {
    const sheet = this.#sheets.get(table) ?? new SharedSheet(this.#doc, table);
    this.#sheets.set(table, sheet);
    return sheet;
  }

  /** Each table's CSV, in order of name. */
  read(): Record<string, string> {
    const names = new Set(documentDataNames(this.#doc));
    for (const table of this.#sheets.keys()) if (!names.has(table)) this.#sheets.delete(table);
    const isEdited = editedTables(this.#doc);
    const csv = (table: string): string | null =>
      isEdited(table) ? this.sheet(table).csv() : baseCsv(this.#doc, table);
    return Object.fromEntries([...names].map((table) => [table, csv(table) ?? '']));
  }

  /** A table that already reads the same is left as it is. */
  replace(data: Record<string, string>): void {
    const current = this.read();
    this.#doc.transact(() => {
      for (const table of Object.keys(current)) {
        if (!Object.hasOwn(data, table)) writeDocumentTable(this.#doc, table, null);
      }
      for (const [table, csv] of Object.entries(data)) {
        if (current[table] !== csv) writeDocumentTable(this.#doc, table, csv);
      }
    });
  }
}
