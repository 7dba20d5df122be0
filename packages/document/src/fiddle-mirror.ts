import { differingChoices, optionalFields, type Fiddle } from '@streamfiddle/core/fiddles';
import type * as Y from 'yjs';
import type { FiddleDocument } from './fiddle-document';

export type MirrorListener = (before: Fiddle, transaction: Y.Transaction) => void;

export function sameData(a: Fiddle['data'], b: Fiddle['data']): boolean {
  const tables = Object.keys(a);
  return tables.length === Object.keys(b).length && tables.every((table) => a[table] === b[table]);
}

/** The same SQL over the same data and messages, whatever the settings. */
export function sameWork(a: Fiddle, b: Fiddle): boolean {
  const [first, second] = [optionalFields(a), optionalFields(b)];
  return (
    a.schema === b.schema &&
    a.query === b.query &&
    sameData(a.data, b.data) &&
    sameData(first.messages ?? {}, second.messages ?? {}) &&
    sameData(first.messageEnvelope ?? {}, second.messageEnvelope ?? {})
  );
}

export function sameFiddle(a: Fiddle, b: Fiddle): boolean {
  const sameChoices = differingChoices(a, b).length === 0;
  return a.mode === b.mode && a.keepOpen === b.keepOpen && sameChoices && sameWork(a, b);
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
      this.fiddle = document.read(parts.includes('data') ? undefined : before.data);
      for (const listener of this.#listeners) listener(before, transaction);
    });
  }

  onChange(listener: MirrorListener): void {
    this.#listeners.push(listener);
  }
}
