import {
  choiceOf,
  differingChoices,
  madeChoices,
  messageFields,
  messagesByTable,
  type Choices,
  type Fiddle,
  type Mode,
  type Panel,
  type TableMessages,
} from '@streamfiddle/core/fiddles';
import * as Y from 'yjs';
import { SharedData } from './shared-data';
import { documentDataTypes } from './stored-edits';
import { readAllMessages, readMessages, writeMessages } from './stored-messages';
import { normalizeSql, rewriteText } from './shared-text';

export type FiddlePart = Panel | 'settings' | 'data';

/** What a table reads: CSV, messages, or nothing of the fiddle's. */
export type TableInput = string | TableMessages | null;

/**
 * A fiddle held in a Y.Doc. The layout is public and stored:
 *
 * - texts `schema` and `query`, with `\n` line endings
 * - map `settings`: `mode`, `keepOpen`, `watermarks`, `clock` and `flink`
 * - map `data`: for each table's name, a string of CSV or `{messages, envelope}`
 * - map `dataEdits`: the grid's edits to the CSV
 * - map `replacements`: who last replaced the fiddle or a part of it
 * - map `maskings`: changes whenever secrets are masked
 *
 * Any Yjs client can write there, so reading ignores whatever has another shape.
 */
export class FiddleDocument {
  readonly doc: Y.Doc;
  readonly settings: Y.Map<unknown>;
  readonly data: SharedData;

  constructor(doc = new Y.Doc()) {
    this.doc = doc;
    this.settings = doc.getMap('settings');
    this.data = new SharedData(doc);
    // Typed before any update arrives, or events of the first one would be lost.
    this.text('schema');
    this.text('query');
    documentDataTypes(doc);
  }

  /** Seed a shared document once only: two seeds merge into twice the text. */
  static from(fiddle: Fiddle): FiddleDocument {
    const document = new FiddleDocument();
    document.replace(fiddle);
    return document;
  }

  text(panel: Panel): Y.Text {
    return this.doc.getText(panel);
  }

  setText(panel: Panel, sql: string, origin?: unknown): void {
    this.doc.transact(() => {
      rewriteText(this.text(panel), normalizeSql(sql));
    }, origin);
  }

  get mode(): Mode {
    return this.settings.get('mode') === 'batch' ? 'batch' : 'streaming';
  }

  set mode(mode: Mode) {
    if (mode !== this.mode) this.settings.set('mode', mode);
  }

  get keepOpen(): boolean {
    return this.settings.get('keepOpen') === true;
  }

  set keepOpen(keepOpen: boolean) {
    if (keepOpen !== this.keepOpen) this.settings.set('keepOpen', keepOpen);
  }

  get choices(): Choices {
    return madeChoices(this.settings.toJSON());
  }

  /** Leaves those that it is not given as they are. */
  choose(choices: Choices): void {
    this.#setChoices({ ...this.choices, ...choices });
  }

  #setChoices(choices: Choices): void {
    this.doc.transact(() => {
      for (const name of differingChoices(this.choices, choices)) {
        this.settings.set(name, choiceOf(choices, name));
      }
    });
  }

  tableInput(name: string): TableInput {
    return readMessages(this.doc, name) ?? this.data.sheet(name).csv();
  }

  /** Each table's CSV. */
  readData(): Record<string, string> {
    return this.data.read();
  }

  /** Null removes data and messages. Line endings stay as given: in a quoted cell they are data. */
  setTableData(name: string, input: TableInput, origin?: unknown): void {
    this.doc.transact(() => {
      if (input === null || typeof input === 'string') this.data.sheet(name).replace(input);
      else writeMessages(this.doc, name, input);
    }, origin);
  }

  /** Whoever knows that the data is unchanged can give it, as it may be megabytes. */
  read(data = this.readData()): Fiddle {
    return {
      schema: this.text('schema').toJSON(),
      query: this.text('query').toJSON(),
      mode: this.mode,
      data,
      keepOpen: this.keepOpen,
      ...messageFields(readAllMessages(this.doc)),
      ...this.choices,
    };
  }

  /** Edits the document into this fiddle, in one transaction. */
  replace(fiddle: Fiddle, origin?: unknown): void {
    this.doc.transact(() => {
      this.setText('schema', fiddle.schema);
      this.setText('query', fiddle.query);
      this.mode = fiddle.mode;
      this.keepOpen = fiddle.keepOpen;
      this.#setChoices(fiddle);
      this.data.replace(fiddle.data);
      const wanted = new Map(messagesByTable(fiddle));
      for (const [table] of readAllMessages(this.doc)) {
        if (!wanted.has(table)) this.setTableData(table, null);
      }
      for (const [table, messages] of wanted) this.setTableData(table, messages);
    }, origin);
  }

  /** Calls back once per transaction, local or remote. Returns the way to stop. */
  observe(listener: (parts: FiddlePart[], transaction: Y.Transaction) => void): () => void {
    const roots: Record<FiddlePart, unknown[]> = {
      schema: [this.text('schema')],
      query: [this.text('query')],
      settings: [this.settings],
      data: documentDataTypes(this.doc),
    };
    const afterTransaction = (transaction: Y.Transaction): void => {
      const changed = new Set<unknown>(transaction.changedParentTypes.keys());
      const parts = (Object.keys(roots) as FiddlePart[]).filter((part) =>
        roots[part].some((root) => changed.has(root)),
      );
      if (parts.length > 0) listener(parts, transaction);
    };
    this.doc.on('afterTransaction', afterTransaction);
    return () => {
      this.doc.off('afterTransaction', afterTransaction);
    };
  }
}
