<script lang="ts">
  import { Compartment, EditorState, Prec, type Extension } from '@codemirror/state';
  import {
    drawSelection,
    EditorView,
    highlightActiveLine,
    highlightActiveLineGutter,
    highlightSpecialChars,
    keymap,
    lineNumbers,
    placeholder as placeholderText,
  } from '@codemirror/view';
  import type { RunError } from '@streamfiddle/core/runs';
  import { untrack } from 'svelte';
  import { yCollab, yUndoManagerKeymap } from 'y-codemirror.next';
  import type { Awareness } from 'y-protocols/awareness';
  import * as Y from 'yjs';
  import { flinkSql } from '$lib/language/flink-sql';
  import { onFirstUse } from '$lib/ui/first-use';
  import { markProblem, problemMark } from './problem-mark';
  import { editorTheme } from './theme';

  interface Props {
    text: Y.Text;
    label: string;
    placeholder?: string;
    readOnly?: boolean;
    awareness?: Awareness | null;
    problem?: RunError | null;
    extensions?: Extension;
    /** Lends the view out; the function that it returns is called before the view is destroyed. */
    onview?: (view: EditorView) => (() => void) | undefined;
  }

  let props: Props = $props();

  // Each is derived on its own, so that the view is rebuilt only when its value really changes.
  const text = $derived(props.text);
  const awareness = $derived(props.awareness ?? null);
  const readOnly = $derived(props.readOnly ?? false);
  const problem = $derived(props.problem ?? null);
  const extensions = $derived(props.extensions ?? []);

  const settings = new Compartment();
  let view = $state.raw<EditorView | null>(null);
  let editing = $state.raw<Extension>([]);

  function createView(parent: HTMLElement, undoManager: Y.UndoManager): EditorView {
    return new EditorView({
      parent,
      doc: text.toJSON(),
      extensions: [
        yCollab(text, awareness, { undoManager }),
        // CodeMirror's own history would also undo other people's edits.
        Prec.high(keymap.of(yUndoManagerKeymap)),
        settings.of([]),
        lineNumbers(),
        highlightActiveLine(),
        highlightActiveLineGutter(),
        highlightSpecialChars(),
        drawSelection(),
        EditorView.lineWrapping,
        EditorState.allowMultipleSelections.of(true),
        EditorView.contentAttributes.of({ 'aria-label': props.label, tabindex: '0' }),
        props.placeholder ? placeholderText(props.placeholder) : [],
        flinkSql(),
        problemMark,
        editorTheme,
      ],
    });
  }

  function mount(parent: HTMLElement): () => void {
    // The binding to Yjs is made for one text and one awareness.
    const [bound] = [text, awareness];
    return untrack(() => {
      const undoManager = new Y.UndoManager(bound, { trackedOrigins: new Set() });
      const created = createView(parent, undoManager);
      const giveBack = props.onview?.(created);
      view = created;
      return () => {
        giveBack?.();
        created.destroy();
        undoManager.destroy();
      };
    });
  }

  $effect(() => {
    return onFirstUse(() => void import('./editing').then((module) => (editing = module.editing)));
  });

  $effect(() => {
    // Undo writes to the shared text directly, past the editor's read-only setting.
    const locked = readOnly && [
      EditorState.readOnly.of(true),
      Prec.highest(keymap.of(yUndoManagerKeymap.map((key) => ({ ...key, run: () => true })))),
    ];
    const effects = settings.reconfigure([locked || [], extensions, editing]);
    const current = view;
    untrack(() => current?.dispatch({ effects }));
  });

  $effect(() => {
    const effects = markProblem.of(problem);
    const current = view;
    untrack(() => current?.dispatch({ effects }));
  });
</script>

<div class="editor" {@attach mount}>
  {#if !view}<pre>{text.toJSON()}</pre>{/if}
</div>

<style>
  .editor {
    position: relative;
    flex: 1;
    min-width: 0;
    min-height: 0;
    height: 100%;
  }

  /* Stands where the editor's text will, until scripts have loaded. */
  pre {
    position: absolute;
    inset: 0;
    margin: 0;
    padding: 0.5rem 0 0 2.75rem;
    overflow: clip;
    line-height: 1.25rem;
  }
</style>
