<script lang="ts" module>
  import type { Icon } from './icon';

  export interface MenuAction {
    label: string;
    icon?: Icon;
    /** A second line. */
    detail?: string;
    /** Makes the item one of several choices. */
    checked?: boolean;
    disabled?: boolean;
    onselect: () => unknown;
  }

  export type MenuItem = MenuAction | { heading: string } | 'separator';
</script>

<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Popover, { type TriggerProps } from './Popover.svelte';
  import { moveFocus } from './roving-focus';

  let {
    items,
    open = $bindable(false),
    ...trigger
  }: TriggerProps & { items: MenuItem[] } = $props();

  function focusFirst(list: HTMLElement): void {
    if (items.length === 0) return;
    // The panel is shown after its content is made.
    queueMicrotask(() => {
      if (!list.contains(document.activeElement)) {
        list.querySelector<HTMLElement>('button:enabled')?.focus({ preventScroll: true });
      }
    });
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Tab') open = false;
    else moveFocus(event, 'vertical');
  }
</script>

<Popover role="menu" bind:open {...trigger}>
  <div role="none" {onkeydown} {@attach focusFirst}>
    {#each items as item, index (index)}
      {#if item === 'separator'}
        <hr />
      {:else if 'heading' in item}
        <div class="heading" role="presentation">{item.heading}</div>
      {:else}
        <button
          type="button"
          role={item.checked === undefined ? 'menuitem' : 'menuitemradio'}
          aria-checked={item.checked}
          disabled={item.disabled}
          onclick={() => {
            open = false;
            item.onselect();
          }}
        >
          {#if item.icon}<item.icon />{/if}
          <span class="text">
            {item.label}
            {#if item.detail}<span class="detail">{item.detail}</span>{/if}
          </span>
          {#if item.checked}<Check color="var(--accent-text)" />{/if}
        </button>
      {/if}
    {/each}
  </div>
</Popover>

<style>
  button {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    width: 100%;
    padding: 0.3125rem var(--space-2);
    border: 0;
    border-radius: var(--radius);
    background: none;
    text-align: start;
  }

  button:hover:enabled,
  button:focus-visible {
    background: var(--bg-hover);
  }

  button:disabled {
    opacity: 0.45;
  }

  .text {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }

  .detail,
  .heading {
    display: block;
    color: var(--text-muted);
    font-size: var(--text-xs);
  }

  .heading {
    padding: var(--space-2) var(--space-2) var(--space-1);
    font-weight: 600;
  }

  hr {
    margin: var(--space-1) calc(-1 * var(--space-1));
    border: 0;
    border-top: 1px solid var(--border);
  }
</style>
