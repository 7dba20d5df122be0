import type { Fiddle } from '@streamfiddle/core/fiddles';
import type * as Y from 'yjs';
import type { FiddleDocument, FiddlePart } from './fiddle-document';

export type MirrorListener = (before: Fiddle, transaction: Y.Transaction) => void;

export function sameData(a: Fiddle['data'], b: Fiddle['data']): boolean {
  const tables = Object.keys(a);
  return tables.length === Object.keys(b).length && tables.every((table) => a[table] === b[table]);
}

export function sameFiddle(a: Fiddle, b: Fiddle): boolean {
  const fields = ['schema', 'query', 'mode', 'keepOpen'] as const;
  return fields.every((field) => a[field] === b[field]) && sameData(a.data, b.data);
}

/** A document's fiddle as a plain value, which is a new one after each change. */
export class FiddleMirror {
  readonly document: FiddleDocument;
  fiddle: Fiddle;
  readonly close: () => void;
  readonly #listeners: MirrorListener[] = [];

  constructor(document: FiddleDocument) {
    this.document = document;
    this.fiddle = document.read();
    this.close = document.observe((parts, transaction) => {
      const before = this.fiddle;
      this.fiddle = this.#reread(parts);
      for (const listener of this.#listeners) listener(before, transaction);
    });
  }

  onChange(listener: MirrorListener): void {
    this.#listeners.push(listener);
  }

  /** Table data can be megabytes, so it is read only when it has changed. */
  #reread(parts: FiddlePart[]): Fiddle {
    const { document } = this;
    return {
      schema: document.text('schema').toJSON(),
      query: document.text('query').toJSON(),
      mode: document.mode,
      data: parts.includes('data') ? document.readData() : this.fiddle.data,
      keepOpen: document.keepOpen,
    };
  }
}
