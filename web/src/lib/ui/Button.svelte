<script lang="ts" module>
  export type ButtonVariant = 'primary' | 'default' | 'ghost' | 'danger';
  export type ButtonSize = 'sm' | 'md';
</script>

<script lang="ts">
  import type { HTMLAnchorAttributes, HTMLButtonAttributes } from 'svelte/elements';
  import type { Icon as IconType } from './icon';

  interface Props extends HTMLButtonAttributes, Pick<HTMLAnchorAttributes, 'target' | 'download'> {
    variant?: ButtonVariant;
    size?: ButtonSize;
    icon?: IconType;
    /** The name of a button that shows only its icon. */
    label?: string;
    href?: string;
    pressed?: boolean;
    /** Shows only its icon in a workspace as narrow as a phone. */
    collapses?: boolean;
  }

  let {
    variant = 'default',
    size = 'md',
    icon: Icon,
    label,
    href,
    pressed,
    collapses = false,
    class: extra,
    children,
    ...attributes
  }: Props = $props();
</script>

<svelte:element
  this={href === undefined ? 'button' : 'a'}
  class={['button', variant, size, { square: !children, collapses }, extra]}
  type={href === undefined ? 'button' : undefined}
  {href}
  aria-label={label}
  aria-pressed={pressed}
  title={label}
  {...attributes}
>
  {#if Icon}<Icon />{/if}
  {@render children?.()}
</svelte:element>

<style>
  .button {
    --height: var(--control-height);
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 0.375rem;
    height: var(--height);
    padding: 0 0.625rem;
    border: 1px solid transparent;
    border-radius: var(--radius);
    background: none;
    color: var(--text);
    font-size: var(--text-sm);
    font-weight: 500;
    text-decoration: none;
    white-space: nowrap;
    transition: background-color 0.1s;
  }

  .sm {
    --height: 1.625rem;
    padding: 0 var(--space-2);
    font-size: var(--text-xs);
  }

  .square {
    width: var(--height);
    padding: 0;
    font-size: var(--text-sm);
  }

  .default,
  .danger {
    border-color: var(--border-strong);
    background: var(--bg-raised);
  }

  .danger {
    color: var(--danger);
  }

  .ghost {
    color: var(--text-muted);
  }

  .button:hover:not(:disabled, .primary) {
    background: var(--bg-hover);
  }

  .ghost:hover:not(:disabled) {
    color: var(--text);
  }

  .primary {
    background: var(--accent);
    color: var(--on-accent);
    outline-offset: 1px;
  }

  .primary:hover:not(:disabled) {
    background: var(--accent-hover);
  }

  .button[aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent-text);
  }

  .button:disabled {
    opacity: 0.45;
  }

  @container workspace (width < 30rem) {
    .collapses {
      gap: 0;
      width: var(--height);
      padding: 0;
      font-size: 0;
    }

    .collapses > :global(.lucide:first-child) {
      font-size: var(--text-sm);
    }
  }
</style>
