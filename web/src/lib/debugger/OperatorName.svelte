<script lang="ts">
  import type { OperatorName } from './operator-names';

  let { name }: { name: OperatorName } = $props();
</script>

{name.title}
{#if name.part}<span>in <span class="mono">{name.part}</span></span>{/if}

<style>
  span {
    color: var(--text-muted);
    font-weight: 400;
  }
</style>
