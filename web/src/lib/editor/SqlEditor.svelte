<script lang="ts">
  import type { Extension } from '@codemirror/state';
  import type { EditorView } from '@codemirror/view';
  import type { RunError } from '@streamfiddle/core/runs';
  import { untrack } from 'svelte';
  import type { Awareness } from 'y-protocols/awareness';
  import type * as Y from 'yjs';
  import { onFirstUse } from '$lib/ui/first-use';
  import { loadPart, loadQuietly } from '$lib/ui/load-part';
  import type { Editor, EditorOptions } from './create-editor';

  interface Props {
    text: Y.Text;
    label: string;
    placeholder?: string;
    readOnly?: boolean;
    awareness?: Awareness | null;
    undoManager?: Y.UndoManager | undefined;
    problem?: RunError | null;
    extensions?: Extension;
    onselect?: EditorOptions['onselect'];
    /** Lends the view out; the function that it returns is called before the view is destroyed. */
    onview?: (view: EditorView) => (() => void) | undefined;
  }

  let props: Props = $props();

  // Each is derived on its own, so that the view is rebuilt only when its value really changes.
  const text = $derived(props.text);
  const awareness = $derived(props.awareness ?? null);
  const undoManager = $derived(props.undoManager);
  const readOnly = $derived(props.readOnly ?? false);
  const problem = $derived(props.problem ?? null);
  const extensions = $derived(props.extensions ?? []);

  let editor = $state.raw<Editor | null>(null);
  let editing = $state.raw<Extension>([]);

  /** CodeMirror is half of the page's code, so the rest works before it has arrived. */
  function mount(parent: HTMLElement): () => void {
    // The binding to Yjs is made for one text and one awareness.
    const bound = { parent, text, awareness, undoManager };
    let wanted = true;
    let unmount: (() => void) | undefined;

    async function create(): Promise<void> {
      const { createEditor } = await loadPart(() => import('./create-editor'));
      // A task for each editor, so that a phone is not held up for long.
      await new Promise((resolve) => setTimeout(resolve));
      if (!wanted) return;
      const { label, placeholder } = props;
      const onselect: EditorOptions['onselect'] = (range) => props.onselect?.(range);
      const created = (editor = createEditor({ ...bound, label, placeholder, onselect }));
      const giveBack = props.onview?.(created.view);
      unmount = () => {
        giveBack?.();
        created.destroy();
      };
    }

    void create();
    return () => {
      wanted = false;
      unmount?.();
    };
  }

  $effect(() => {
    return onFirstUse(
      () =>
        void loadQuietly(() => import('./editing')).then((module) => (editing = module.editing)),
    );
  });

  $effect(() => {
    const [current, locked, all] = [editor, readOnly, [extensions, editing]];
    untrack(() => current?.configure(locked, all));
  });

  $effect(() => {
    const [current, marked] = [editor, problem];
    untrack(() => current?.mark(marked));
  });
</script>

<div class="editor" {@attach mount}>
  {#if !editor}<pre>{text.toJSON()}</pre>{/if}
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
