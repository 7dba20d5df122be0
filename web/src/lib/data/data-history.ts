import { documentDataTypes } from '@streamfiddle/document';
import * as Y from 'yjs';

/** This person's own edits to table data, which Undo takes back; never anyone else's. */
export class DataHistory {
  readonly #doc: Y.Doc;
  readonly #changes: Y.UndoManager;

  constructor(doc: Y.Doc) {
    this.#doc = doc;
    const options = { trackedOrigins: new Set([this]), captureTimeout: 0 };
    this.#changes = new Y.UndoManager(documentDataTypes(doc), options);
  }

  record(change: () => void): void {
    this.#doc.transact(change, this);
  }

  undo(): void {
    this.#changes.undo();
  }

  redo(): void {
    this.#changes.redo();
  }

  close(): void {
    this.#changes.destroy();
  }
}
