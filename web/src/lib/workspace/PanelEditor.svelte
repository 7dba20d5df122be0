<script lang="ts">
  import type { Extension } from '@codemirror/state';
  import type { EditorView } from '@codemirror/view';
  import type { Panel, Span } from '@streamfiddle/core/fiddles';
  import type * as Y from 'yjs';
  import SqlEditor from '$lib/editor/SqlEditor.svelte';
  import { onFirstUse } from '$lib/ui/first-use';
  import Lazy from '$lib/ui/Lazy.svelte';
  import { loadQuietly } from '$lib/ui/load-part';
  import { EDITOR_PLUGINS } from './plugs';
  import type { Workspace } from './workspace.svelte';

  interface Props {
    workspace: Workspace;
    panel: Panel;
    /** Edited in place of the workspace's own text, which the caller keeps equal to it. */
    text?: Y.Text | undefined;
    onselect?: (selection: Span | null) => void;
  }

  let { workspace, panel, text, onselect }: Props = $props();

  const PANELS = {
    schema: { label: 'Schema', placeholder: '-- CREATE TABLE … These statements run first.' },
    query: { label: 'Query', placeholder: '-- SELECT … Or paste a whole script.' },
  };
  const loadProblem = (): Promise<typeof import('./Problem.svelte')> => import('./Problem.svelte');

  let plugins = $state.raw<Extension>([]);
  const problem = $derived(workspace.problem?.panel === panel ? workspace.problem : null);

  async function loadPlugins(): Promise<void> {
    const modules = await Promise.all(EDITOR_PLUGINS.map(({ load }) => loadQuietly(load)));
    plugins = modules.map(({ editorExtension }) => editorExtension(workspace, panel));
  }

  // Among them is the check of the text, and merely opening a page must cost Flink nothing.
  $effect(() => onFirstUse(() => void loadPlugins()));

  function lend(view: EditorView): () => void {
    const borrower = workspace;
    borrower.editors = { ...borrower.editors, [panel]: view };
    return () => (borrower.editors = { ...borrower.editors, [panel]: undefined });
  }
</script>

<div class="panel">
  <SqlEditor
    {...PANELS[panel]}
    text={text ?? workspace.document.text(panel)}
    undoManager={text ? undefined : workspace.history[panel]}
    readOnly={!workspace.canEdit(panel)}
    awareness={workspace.awareness}
    extensions={plugins}
    onselect={(range) => onselect?.(range && { panel, ...range })}
    {problem}
    onview={lend}
  />
  <!-- A run's error is told above its results. -->
  {#if problem && problem !== workspace.run?.state.error}
    <div class="problem">
      <Lazy quiet load={loadProblem} props={{ workspace, error: problem, brief: true }} />
    </div>
  {/if}
</div>

<style>
  .panel {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }

  .problem {
    flex: none;
    max-height: 45%;
    overflow: auto;
  }
</style>
