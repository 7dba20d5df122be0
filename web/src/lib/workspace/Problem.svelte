<script lang="ts">
  import Wrench from '@lucide/svelte/icons/wrench';
  import type { Fix, RunError } from '@streamfiddle/core/runs';
  import { applyFix, fixAndRerun, mayApply } from '$lib/editor/apply-fix';
  import { problemRange } from '$lib/editor/problem-mark';
  import Button from '$lib/ui/Button.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import ToneIcon from '$lib/ui/ToneIcon.svelte';
  import type { Workspace } from './workspace.svelte';

  interface Props {
    workspace: Workspace;
    error: RunError;
    /** For an error found while typing: no alert, no text from Flink, and its fix starts no run. */
    brief?: boolean;
  }

  let { workspace, error, brief = false }: Props = $props();

  const loadOtherVersion = (): Promise<typeof import('$lib/versions/OtherVersion.svelte')> =>
    import('$lib/versions/OtherVersion.svelte');
  const PANEL_NAMES = { schema: 'Schema', query: 'Query' };

  const { message, hint = '' } = $derived(error);
  /** Where the message is Flink's own, the plain sentence comes before it. */
  const hintLeads = $derived(hint !== '' && error.detail !== undefined && !error.cell);
  const current = $derived(workspace.problem === error);
  const fix = $derived(current && error.fix && mayApply(workspace, error.fix) ? error.fix : null);
  const place = $derived.by(() => {
    const { cell, panel, line, column } = error;
    const messages = workspace.ranFiddle?.messages ?? {};
    if (cell && Object.hasOwn(messages, cell.table)) return `${cell.table}, line ${cell.row}`;
    if (cell) return `${cell.table}, ${cell.row === 0 ? 'header' : `row ${cell.row}`}`;
    if (!panel || line === undefined) return null;
    return `${PANEL_NAMES[panel]}, line ${line}${column === undefined ? '' : `:${column}`}`;
  });

  function goToPlace(): void {
    if (error.cell) {
      workspace.turnTo('data');
    } else if (error.panel) {
      const text = workspace.editors[error.panel]?.state.doc;
      const range = text && problemRange(error, text);
      if (range) void workspace.reveal({ panel: error.panel, ...range });
    }
  }

  function apply(chosen: Fix): void {
    // Someone else's edit may have arrived since the button was drawn.
    if (workspace.problem !== error) return;
    if (brief) applyFix(workspace, chosen, workspace.fiddle);
    else fixAndRerun(workspace, chosen);
  }
</script>

<div class={['problem', { brief }]} role={brief ? 'status' : 'alert'}>
  <ToneIcon tone="danger" />
  <div class="body">
    <div class="summary">
      <div class="words">
        <p>
          <span class="message"><Prose text={hintLeads ? hint : message} /></span>
          {#if place}<button type="button" class="place" onclick={goToPlace}>{place}</button>{/if}
        </p>
        {#if hint && !hintLeads}<p><Prose text={hint} /></p>{/if}
      </div>
      {#if fix}<Button size="sm" icon={Wrench} onclick={() => apply(fix)}>{fix.label}</Button>{/if}
    </div>
    {#if !brief && current && workspace.run?.live && !workspace.readOnly && workspace.canRun}
      <Lazy quiet load={loadOtherVersion} props={{ workspace, error }} />
    {/if}
    {#if hintLeads}<p class="cause"><Prose text={message} /></p>{/if}
    {#if !brief && error.detail && error.detail !== error.message}
      <details>
        <summary>All of Flink’s message</summary>
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
        <pre tabindex="0">{error.detail}</pre>
      </details>
    {/if}
  </div>
</div>

<style>
  .problem {
    display: flex;
    gap: var(--space-2);
    padding: 0.625rem 0.875rem;
    border-bottom: 1px solid var(--border);
    background: var(--danger-soft);
  }

  .brief {
    padding-block: 0.375rem;
    border-top: 1px solid var(--border);
    border-bottom: 0;
    background: var(--bg-subtle);
  }

  .brief .body {
    gap: 0;
  }

  .body {
    display: grid;
    flex: 1;
    gap: var(--space-2);
    min-width: 0;
    overflow-wrap: anywhere;
  }

  .summary {
    display: grid;
    justify-items: start;
    gap: var(--space-2);
  }

  .brief .summary {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: var(--space-1) var(--space-3);
  }

  .words {
    display: grid;
    flex: 1 1 16rem;
    gap: 0.125rem;
    max-width: 60rem;
  }

  .message {
    margin-right: var(--space-1);
    font-weight: 600;
  }

  .brief .message {
    font-weight: 500;
  }

  .cause {
    max-width: 60rem;
    color: var(--text-muted);
  }

  .place {
    padding: 0;
    border: 0;
    background: none;
    color: var(--text-muted);
    text-decoration: underline;
    text-underline-offset: 0.15em;
    white-space: nowrap;
  }

  summary {
    width: fit-content;
    padding-block: 0.1875rem;
    color: var(--text-muted);
    font-size: var(--text-xs);
  }

  pre {
    max-height: 9rem;
    overflow: auto;
    margin: var(--space-1) 0 0;
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--bg);
    color: var(--text-muted);
    font-size: var(--text-xs);
    white-space: pre-wrap;
  }
</style>
