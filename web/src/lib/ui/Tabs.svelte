<script lang="ts" generics="Id extends string">
  import { moveFocus } from './roving-focus';

  interface Props {
    label: string;
    tabs: readonly { id: Id; label: string; badge?: string | number | null | undefined }[];
    value: Id;
  }

  let { label, tabs, value = $bindable() }: Props = $props();
</script>

<!-- svelte-ignore a11y_interactive_supports_focus (its tabs take the focus) -->
<div
  role="tablist"
  aria-label={label}
  onkeydown={(event) => moveFocus(event, 'horizontal')?.click()}
>
  {#each tabs as tab (tab.id)}
    <button
      type="button"
      role="tab"
      aria-selected={tab.id === value}
      tabindex={tab.id === value ? 0 : -1}
      onclick={() => (value = tab.id)}
    >
      {tab.label}
      {#if tab.badge}<span class="badge">{tab.badge}</span>{/if}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    min-width: 0;
    height: var(--bar-height);
    overflow-x: auto;
    scrollbar-width: none;
  }

  button {
    position: relative;
    display: flex;
    align-items: center;
    gap: 0.375rem;
    padding: 0 0.625rem;
    border: 0;
    border-radius: var(--radius);
    background: none;
    color: var(--text-muted);
    font-weight: 500;
    white-space: nowrap;
    outline-offset: -4px;
  }

  button:hover,
  [aria-selected='true'] {
    color: var(--text);
  }

  [aria-selected='true']::after {
    content: '';
    position: absolute;
    inset: auto 0.625rem 0;
    border-top: 2px solid var(--accent-text);
  }

  .badge {
    padding: 0 0.35rem;
    border-radius: 1rem;
    background: var(--bg-active);
    color: var(--text-muted);
    font-size: 0.6875rem;
    font-variant-numeric: tabular-nums;
  }

  @container workspace (width < 30rem) {
    button {
      padding: 0 0.4375rem;
    }

    [aria-selected='true']::after {
      inset-inline: 0.4375rem;
    }
  }
</style>
