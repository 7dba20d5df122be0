<script lang="ts">
  import { initials } from './looks';

  let { name, color }: { name: string; color: string } = $props();
</script>

<span style:background={color} aria-hidden="true">{initials(name)}</span>

<style>
  span {
    display: grid;
    flex: none;
    place-items: center;
    width: 1.5rem;
    height: 1.5rem;
    overflow: clip;
    border-radius: 50%;
    color: var(--on-accent);
    font-size: 0.625rem;
    font-weight: 600;
  }
</style>
