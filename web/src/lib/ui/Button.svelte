<script lang="ts" module>
  export type ButtonVariant = 'primary' | 'default' | 'ghost' | 'danger';
  export type ButtonSize = 'sm' | 'md';
</script>

<script lang="ts">
  import type { HTMLAnchorAttributes, HTMLButtonAttributes } from 'svelte/elements';
  import { isEcho } from './double-click';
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
    /** Every click counts, however quick, as on a stepper. */
    repeats?: boolean;
  }

  let {
    variant = 'default',
    size = 'md',
    icon: Icon,
    label,
    href,
    pressed,
    collapses = false,
    repeats = false,
    onclick,
    class: extra,
    children,
    ...attributes
  }: Props = $props();

  let pending = $state(false);

  /** One action has one effect: not again on a double-click, nor while its promise is pending. */
  const act: HTMLButtonAttributes['onclick'] = (event) => {
    const toggles = pressed !== undefined || attributes['aria-expanded'] !== undefined;
    if (!repeats && !toggles && (pending || isEcho(event))) {
      event.preventDefault();
      return;
    }
    const result: unknown = onclick?.(event);
    if (repeats || !(result instanceof Promise)) return;
    pending = true;
    void result.finally(() => (pending = false));
  };
</script>

<svelte:element
  this={href === undefined ? 'button' : 'a'}
  class={['button', variant, size, { square: !children, collapses }, extra]}
  type={href === undefined ? 'button' : undefined}
  {href}
  aria-label={label}
  aria-pressed={pressed}
  aria-busy={pending || undefined}
  title={label}
  onclick={act}
  {...attributes}
>
  {#if Icon}<Icon />{/if}
  {@render children?.()}
</svelte:element>

<style>
  .button[aria-busy] {
    cursor: progress;
  }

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
