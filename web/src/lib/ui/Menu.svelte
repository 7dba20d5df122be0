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
  import { isEcho } from './double-click';
  import Popover, { type TriggerProps } from './Popover.svelte';
  import { moveFocus } from './roving-focus';

  interface Props extends TriggerProps {
    items: MenuItem[];
    /** Sets the groups side by side, where there is room. */
    columns?: boolean;
  }

  let { items, columns = false, open = $bindable(false), ...trigger }: Props = $props();

  const groups = $derived.by(() => {
    const found: { heading: string | null; actions: MenuAction[] }[] = [
      { heading: null, actions: [] },
    ];
    for (const item of items) {
      if (item === 'separator') found.push({ heading: null, actions: [] });
      else if ('heading' in item) found.push({ heading: item.heading, actions: [] });
      else found.at(-1)?.actions.push(item);
    }
    return found.filter(({ heading, actions }) => heading !== null || actions.length > 0);
  });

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
  <div role="none" class={{ columns }} {onkeydown} {@attach focusFirst}>
    {#each groups as { heading, actions }, group (group)}
      <div class="group" role="group" aria-label={heading}>
        {#if heading}<div class="heading" aria-hidden="true">{heading}</div>{/if}
        {#each actions as action, index (index)}
          <button
            type="button"
            role={action.checked === undefined ? 'menuitem' : 'menuitemradio'}
            aria-checked={action.checked}
            disabled={action.disabled}
            onclick={(event) => {
              if (isEcho(event)) return;
              open = false;
              action.onselect();
            }}
          >
            {#if action.icon}<action.icon />{/if}
            <span class="text">
              {action.label}
              {#if action.detail}<span class="detail">{action.detail}</span>{/if}
            </span>
            {#if action.checked}<Check color="var(--accent-text)" />{/if}
          </button>
        {/each}
      </div>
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
    padding: 0.375rem var(--space-2) 0.125rem;
    font-weight: 600;
  }

  :not(.columns) > .group + .group {
    margin-top: var(--space-1);
    padding-top: var(--space-1);
    border-top: 1px solid var(--border);
  }

  .columns {
    columns: 16rem 2;
    column-gap: var(--space-1);
    width: min(38rem, 100vw - var(--space-6));
  }

  .columns > .group {
    padding-bottom: var(--space-1);
    break-inside: avoid;
  }
</style>
