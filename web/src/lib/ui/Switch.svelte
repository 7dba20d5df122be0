<script lang="ts">
  interface Props {
    label: string;
    checked: boolean;
    onchange: (checked: boolean) => void;
    disabled?: boolean;
    title?: string;
  }

  let { label, checked, onchange, disabled = false, title }: Props = $props();
</script>

<button
  type="button"
  role="switch"
  aria-checked={checked}
  {disabled}
  {title}
  onclick={() => onchange(!checked)}
>
  <span class="track"></span>
  {label}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    min-height: var(--control-height);
    padding: 0 var(--space-1);
    border: 0;
    border-radius: var(--radius);
    background: none;
    font-weight: 500;
    text-align: start;
  }

  button:disabled {
    opacity: 0.55;
  }

  .track {
    flex: none;
    width: 1.625rem;
    padding: 0.125rem;
    border-radius: 1rem;
    background: var(--border-strong);
    transition: background-color 0.12s;
  }

  .track::after {
    content: '';
    display: block;
    width: 0.75rem;
    height: 0.75rem;
    border-radius: 50%;
    background: var(--on-accent);
    transition: translate 0.12s;
  }

  [aria-checked='true'] .track {
    background: var(--accent);
  }

  [aria-checked='true'] .track::after {
    translate: 0.625rem;
  }
</style>
