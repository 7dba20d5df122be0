<script lang="ts" module>
  import type { Snippet } from 'svelte';
  import type { ButtonSize, ButtonVariant } from './Button.svelte';
  import type { Icon } from './icon';

  export interface TriggerProps {
    label: string;
    icon?: Icon;
    iconOnly?: boolean;
    collapses?: boolean;
    variant?: ButtonVariant;
    size?: ButtonSize;
    /** The edge of the button that the panel lines up with. */
    align?: 'start' | 'end';
    disabled?: boolean;
    open?: boolean;
  }
</script>

<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import Button from './Button.svelte';

  let {
    label,
    icon,
    iconOnly = false,
    collapses = false,
    variant = 'ghost',
    size = 'md',
    align = 'start',
    disabled = false,
    open = $bindable(false),
    role = 'dialog',
    children,
  }: TriggerProps & { role?: 'dialog' | 'menu'; children: Snippet } = $props();

  const GAP_PX = 6;
  const id = $props.id();
  let panel: HTMLElement;

  function place(): void {
    const button = panel.previousElementSibling?.getBoundingClientRect();
    if (!open || !button) return;
    const below = innerHeight - button.bottom;
    const upwards = below < panel.scrollHeight + 2 * GAP_PX && button.top > below;
    const left = align === 'start' ? button.left : button.right - panel.offsetWidth;
    Object.assign(panel.style, {
      left: `${Math.max(GAP_PX, Math.min(left, innerWidth - panel.offsetWidth - GAP_PX))}px`,
      top: upwards ? 'auto' : `${button.bottom + GAP_PX}px`,
      bottom: upwards ? `${innerHeight - button.top + GAP_PX}px` : 'auto',
      maxHeight: `${(upwards ? button.top : below) - 2 * GAP_PX}px`,
    });
  }

  $effect(() => {
    panel.togglePopover(open);
    if (!open) return;
    place();
    const observer = new ResizeObserver(place);
    observer.observe(panel);
    return () => observer.disconnect();
  });
</script>

<svelte:window onresize={place} />

{#snippet text()}
  {label}
  {#if role === 'menu'}<ChevronDown />{/if}
{/snippet}

<Button
  {variant}
  {size}
  {icon}
  {disabled}
  {collapses}
  label={iconOnly ? label : undefined}
  children={iconOnly ? undefined : text}
  popovertarget={id}
  aria-haspopup={role}
  aria-expanded={open}
/>
<div
  {id}
  {role}
  class={['panel', role]}
  popover="auto"
  aria-label={label}
  bind:this={panel}
  ontoggle={(event) => (open = event.newState === 'open')}
>
  {#if open}{@render children()}{/if}
</div>

<style>
  .panel {
    inset: auto;
    width: max-content;
    max-width: min(30rem, 100vw - 12px);
    margin: 0;
    padding: var(--space-3);
    border: 1px solid var(--border-strong);
    border-radius: var(--radius-lg);
    background: var(--bg-raised);
    box-shadow: var(--shadow);
    color: var(--text);
    white-space: normal;
  }

  .menu {
    min-width: 11rem;
    max-width: min(40rem, 100vw - 12px);
    padding: var(--space-1);
  }

  .panel:not(:has(:global(*))) {
    visibility: hidden;
  }
</style>
