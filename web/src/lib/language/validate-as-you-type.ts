import type { Extension } from '@codemirror/state';
import { type EditorView, type PluginValue, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import type { Fiddle, Panel } from '@streamfiddle/core/fiddles';
import type { FiddlePart } from '@streamfiddle/document';
import { prepareRun } from '$lib/workspace/prepare-run';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { validate, type Validation, withTablesPastError } from './validation';

/** The pause in typing after which Flink is asked. */
const PAUSE_MS = 500;
/** An error on the line being typed is most likely a thought not yet finished, so it waits. */
const GRACE_MS = 1500;

class Validator implements PluginValue {
  readonly #view: EditorView;
  readonly #workspace: Workspace;
  readonly #panel: Panel;
  readonly #stopObserving: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #request: AbortController | undefined;
  #typing = false;

  constructor(view: EditorView, workspace: Workspace, panel: Panel) {
    this.#view = view;
    this.#workspace = workspace;
    this.#panel = panel;
    this.#stopObserving = workspace.document.observe((parts, { local }) => {
      // Those who only watch a room ask nothing, or each key press would cost a request for each.
      if (this.#answersFor(parts) && (local || view.hasFocus)) this.#validateAfterPause();
    });
  }

  update(update: ViewUpdate): void {
    if (update.docChanged) {
      this.#typing = update.transactions.some(
        (each) => each.isUserEvent('input.type') || each.isUserEvent('delete'),
      );
    }
    if (update.focusChanged && this.#view.hasFocus && !this.#workspace.validation)
      this.#validateAfterPause();
  }

  destroy(): void {
    this.#stopObserving();
    this.#cancel();
  }

  /** Each panel has a validator, and one change needs one request. */
  #answersFor(parts: FiddlePart[]): boolean {
    const schemaAlone = parts.every((part) => part === 'schema');
    return schemaAlone === (this.#panel === 'schema');
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#request?.abort();
  }

  #validateAfterPause(): void {
    this.#cancel();
    if (!this.#workspace.readOnly) this.#timer = setTimeout(() => void this.#validate(), PAUSE_MS);
  }

  async #validate(): Promise<void> {
    const { fiddle } = this.#workspace;
    this.#request = new AbortController();
    const { signal } = this.#request;
    // This is a courtesy: if the server is away or busy, Run will say so.
    const validation = await validate(fiddle, signal).catch(() => null);
    if (!validation || signal.aborted) return;
    if (!validation.error && this.#workspace.fiddle === fiddle) prepareRun(this.#workspace);
    const waits = this.#isBeingTyped(validation);
    this.#publish(fiddle, validation, !waits);
    if (waits) this.#timer = setTimeout(() => this.#publish(fiddle, validation, true), GRACE_MS);
  }

  #isBeingTyped({ error }: Validation): boolean {
    if (!this.#typing || !this.#view.hasFocus || error?.panel !== this.#panel) return false;
    const { doc, selection } = this.#view.state;
    return error.line === doc.lineAt(selection.main.head).number;
  }

  #publish(fiddle: Fiddle, validation: Validation, withError: boolean): void {
    if (this.#workspace.fiddle !== fiddle) return;
    const { error, tables } = withTablesPastError(fiddle, validation, this.#workspace.tables);
    this.#workspace.validation = { error: withError ? error : null, tables };
  }
}

/** Has Flink validate the fiddle whenever typing pauses. */
export function validateAsYouType(workspace: Workspace, panel: Panel): Extension {
  return ViewPlugin.define((view) => new Validator(view, workspace, panel));
}
