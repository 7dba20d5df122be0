<script lang="ts" generics="Value extends string | number">
  import type { Icon } from './icon';
  import { moveFocus } from './roving-focus';

  interface Props {
    label: string;
    /** An option's icon stands in for its label in a narrow workspace. */
    options: readonly { value: Value; label: string; title?: string; icon?: Icon }[];
    value: Value;
    onchange: (value: Value) => void;
    disabled?: boolean;
    size?: 'sm' | 'md';
  }

  let { label, options, value, onchange, disabled = false, size = 'md' }: Props = $props();
</script>

<!-- svelte-ignore a11y_interactive_supports_focus (its options take the focus) -->
<div
  class={size}
  role="radiogroup"
  aria-label={label}
  onkeydown={(event) => moveFocus(event, 'horizontal')?.click()}
>
  {#each options as option (option.value)}
    <button
      type="button"
      role="radio"
      aria-checked={option.value === value}
      tabindex={option.value === value ? 0 : -1}
      aria-label={option.icon && option.label}
      title={option.title}
      {disabled}
      onclick={() => onchange(option.value)}
    >
      {#if option.icon}<option.icon />{/if}<span>{option.label}</span>
    </button>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
    height: var(--control-height);
    padding: 2px;
    border-radius: var(--radius);
    background: var(--bg-active);
  }

  .sm {
    height: 1.625rem;
    font-size: var(--text-xs);
  }

  button {
    padding: 0 0.625rem;
    border: 0;
    border-radius: calc(var(--radius) - 2px);
    background: none;
    color: var(--text-muted);
    font-weight: 500;
    white-space: nowrap;
  }

  button:hover:enabled {
    color: var(--text);
  }

  [aria-checked='true'] {
    background: var(--bg);
    box-shadow: 0 0 0 1px var(--border);
    color: var(--text);
  }

  button > :global(.lucide) {
    display: none;
  }

  @container workspace (width < 30rem) {
    button > :global(.lucide) {
      display: block;
      margin: 0 -0.25rem;
    }

    button > :global(.lucide + span) {
      display: none;
    }
  }
</style>
