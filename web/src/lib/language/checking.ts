import type { Extension } from '@codemirror/state';
import { type EditorView, type PluginValue, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import type { Check } from '@streamfiddle/core/checks';
import type { Fiddle, Panel } from '@streamfiddle/core/fiddles';
import type { FiddlePart } from '@streamfiddle/document';
import { api } from '$lib/api/client';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { declarationsOf } from './known-tables';

/** The pause in typing after which Flink is asked. */
const PAUSE_MS = 500;
/** An error on the line being typed is most likely a thought not yet finished, so it waits. */
const GRACE_MS = 1500;

/** Planning needs to know which tables have data, but none of their rows. */
export function withoutRows(fiddle: Fiddle): Fiddle {
  const headers = Object.entries(fiddle.data).map(
    ([table, csv]) => [table, /.*/.exec(csv)?.[0] ?? ''] as const,
  );
  return { ...fiddle, data: Object.fromEntries(headers) };
}

class Checker implements PluginValue {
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
      // Those who only watch a room ask nothing, or each key press would cost a check for each.
      if (this.#answersFor(parts) && (local || view.hasFocus)) this.#checkAfterPause();
    });
  }

  update(update: ViewUpdate): void {
    if (update.docChanged) {
      this.#typing = update.transactions.some(
        (each) => each.isUserEvent('input.type') || each.isUserEvent('delete'),
      );
    }
    if (update.focusChanged && this.#view.hasFocus && !this.#workspace.check)
      this.#checkAfterPause();
  }

  destroy(): void {
    this.#stopObserving();
    this.#cancel();
  }

  /** Each panel has a checker, and one change needs one check. */
  #answersFor(parts: FiddlePart[]): boolean {
    const schemaAlone = parts.every((part) => part === 'schema');
    return schemaAlone === (this.#panel === 'schema');
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#request?.abort();
  }

  #checkAfterPause(): void {
    this.#cancel();
    if (!this.#workspace.readOnly) this.#timer = setTimeout(() => void this.#check(), PAUSE_MS);
  }

  async #check(): Promise<void> {
    const { fiddle } = this.#workspace;
    this.#request = new AbortController();
    const { signal } = this.#request;
    // A check is a courtesy: if the server is away or busy, Run will say so.
    const check = await api
      .post<Check>('/api/checks', withoutRows(fiddle), { signal })
      .catch(() => null);
    if (!check || signal.aborted) return;
    const waits = this.#isBeingTyped(check);
    this.#publish(fiddle, check, !waits);
    if (waits) this.#timer = setTimeout(() => this.#publish(fiddle, check, true), GRACE_MS);
  }

  #isBeingTyped({ error }: Check): boolean {
    if (!this.#typing || !this.#view.hasFocus || error?.panel !== this.#panel) return false;
    const { doc, selection } = this.#view.state;
    return error.line === doc.lineAt(selection.main.head).number;
  }

  #publish(fiddle: Fiddle, check: Check, withError: boolean): void {
    if (this.#workspace.fiddle !== fiddle) return;
    // Flink stops at an error, but the tables past it need not vanish from the list meanwhile.
    const unreached = new Set(check.error ? declarationsOf(fiddle).map(({ name }) => name) : []);
    for (const { name } of check.tables) unreached.delete(name);
    const tables = [
      ...check.tables,
      ...this.#workspace.tables.filter(({ name }) => unreached.has(name)),
    ];
    this.#workspace.check = { error: withError ? check.error : null, tables };
  }
}

/** Has Flink check the fiddle whenever typing pauses. */
export function checkAsYouType(workspace: Workspace, panel: Panel): Extension {
  return ViewPlugin.define((view) => new Checker(view, workspace, panel));
}
