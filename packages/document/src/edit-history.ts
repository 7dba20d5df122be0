import type { Panel } from '@streamfiddle/core/fiddles';
import * as Y from 'yjs';
import type { FiddleDocument } from './fiddle-document';
import { applyReplacement, editInto, leaveNotice } from './replacement';
import type { Deed, Replacement } from './replacement';
import { documentDataTypes } from './stored-edits';

export type EditedPart = Panel | 'data';
export type Direction = 'undo' | 'redo';

type StackItem = Y.UndoManager['undoStack'][number];
type Stacks = Pick<Y.UndoManager, 'undoStack' | 'redoStack'>;

const PARTS = ['schema', 'query', 'data'] as const;
/** Each holds a whole fiddle, which can be megabytes. */
const REPLACEMENTS_KEPT = 30;

/** The origin of a transaction that replaces work, or takes a replacement back. */
export const REPLACING = Symbol('replacing');

export interface HistoryHost {
  mayEdit(): boolean;
  /** Undo or Redo has reached a replacement. The host keeps the fiddle, and then calls `turn`. */
  reached(direction: Direction): void;
}

/** A replacement that can be taken back, or the taking back of one. */
interface Step {
  did: string;
  parts: readonly EditedPart[];
  /** Undoing this as Yjs does brings back the very characters that older steps refer to. */
  item: StackItem | undefined;
  /** What must stand afterwards, whatever has been typed since. */
  restores: Replacement;
  /** The edits on the far side of the step, which Undo and Redo reach only by way of it. */
  beyond: Map<EditedPart, Stacks>;
}

/** One person's own edits to one part of a fiddle. Where they run out, a replacement is next. */
export class PartHistory extends Y.UndoManager {
  readonly #host: HistoryHost;

  constructor(document: FiddleDocument, part: EditedPart, host: HistoryHost) {
    // A paste can take table data away with the text, and Undo must bring both back.
    const texts = part === 'data' ? [] : [document.text(part)];
    super([...texts, ...documentDataTypes(document.doc)], {
      trackedOrigins: new Set(),
      ...(part === 'data' && { captureTimeout: 0 }),
    });
    this.#host = host;
  }

  record(change: () => void): void {
    this.doc.transact(change, this);
  }

  override undo(): StackItem | null {
    return this.#go('undo', () => super.undo());
  }

  override redo(): StackItem | null {
    return this.#go('redo', () => super.redo());
  }

  #go(direction: Direction, pop: () => StackItem | null): StackItem | null {
    if (!this.#host.mayEdit()) return null;
    const item = pop();
    if (!item) this.#host.reached(direction);
    return item;
  }
}

function partsOf(replacement: Replacement): readonly EditedPart[] {
  return PARTS.filter((part) => 'whole' in replacement || replacement.parts[part] !== undefined);
}

/**
 * What one person can undo, and never anyone else's edits. Each part has its own steps, but a
 * replacement is one step for all the parts that it touched, so that it is undone whole.
 */
export class EditHistory {
  readonly schema: PartHistory;
  readonly query: PartHistory;
  readonly data: PartHistory;
  readonly #document: FiddleDocument;
  /** Holds a step only while it is made or undone. */
  readonly #recorder: Y.UndoManager;
  readonly #steps: Record<Direction, Step[]> = { undo: [], redo: [] };

  constructor(document: FiddleDocument, host: HistoryHost) {
    this.#document = document;
    const historyOf = (part: EditedPart): PartHistory => {
      const history = new PartHistory(document, part, {
        mayEdit: () => host.mayEdit(),
        reached: (direction) => {
          const touches = this.#steps[direction].some(({ parts }) => parts.includes(part));
          if (touches) host.reached(direction);
        },
      });
      history.on('stack-item-added', () => {
        if (!history.undoing && !history.redoing) this.#steps.redo = [];
      });
      return history;
    };
    this.schema = historyOf('schema');
    this.query = historyOf('query');
    this.data = historyOf('data');
    const { doc, settings } = document;
    this.#recorder = new Y.UndoManager(
      [document.text('schema'), document.text('query'), settings, ...documentDataTypes(doc)],
      { trackedOrigins: new Set([REPLACING]), captureTimeout: 0 },
    );
  }

  /** The replacement that is next in that direction. Its identity changes with each turn. */
  next(direction: Direction): Readonly<Pick<Step, 'did' | 'restores'>> | undefined {
    return this.#steps[direction].at(-1);
  }

  replace(replacement: Replacement, deed: Deed): void {
    const step = this.#record(deed.did, partsOf(replacement), replacement, () => {
      applyReplacement(this.#document, replacement, deed);
    });
    for (const stacks of step.beyond.values()) stacks.redoStack = [];
    this.#steps.undo = [...this.#steps.undo, step].slice(-REPLACEMENTS_KEPT);
    this.#steps.redo = [];
  }

  /** Takes the latest replacement back, or makes it again. */
  turn(direction: Direction, by: string | undefined): void {
    const step = this.#steps[direction].pop();
    if (!step) return;
    const whole = 'whole' in step.restores;
    const did = direction === 'undo' ? `${step.did}, and undid that` : step.did;
    const inverse = this.#record(step.did, step.parts, step.restores, () => {
      leaveNotice(this.#document.doc, { by, did }, whole);
      this.#recorder.undoStack = step.item ? [step.item] : [];
      this.#recorder.undo();
      editInto(this.#document, step.restores);
    });
    for (const [part, { undoStack, redoStack }] of step.beyond) {
      // Edits made since an amendment outlast its undoing, so they can still be undone.
      const outlasting = direction === 'undo' && !whole ? inverse.beyond.get(part) : undefined;
      this[part].undoStack = [...undoStack, ...(outlasting?.undoStack.splice(0) ?? [])];
      this[part].redoStack = redoStack;
    }
    this.#steps[direction === 'undo' ? 'redo' : 'undo'].push(inverse);
  }

  clear(): void {
    this.#steps.undo = [];
    this.#steps.redo = [];
    for (const part of PARTS) this[part].clear();
  }

  close(): void {
    for (const part of PARTS) this[part].destroy();
    this.#recorder.destroy();
  }

  /** Makes a change, and gives the step that takes it back. */
  #record(did: string, parts: Step['parts'], scope: Replacement, change: () => void): Step {
    const restores = this.#standing(scope);
    const beyond: Step['beyond'] = new Map();
    for (const part of parts) {
      const history = this[part];
      beyond.set(part, { undoStack: history.undoStack, redoStack: history.redoStack });
      history.undoStack = [];
      history.redoStack = [];
      history.stopCapturing();
    }
    this.#document.doc.transact(change, REPLACING);
    return { did, parts, restores, beyond, item: this.#recorder.undoStack.pop() };
  }

  /** An amendment's text is left to Yjs, which spares what others have typed around it. */
  #standing(scope: Replacement): Replacement {
    if ('whole' in scope) return { whole: this.#document.read() };
    const tables = Object.keys(scope.parts.data ?? {});
    const inputs = tables.map((table) => [table, this.#document.tableInput(table)] as const);
    return { parts: { data: Object.fromEntries(inputs) } };
  }
}
