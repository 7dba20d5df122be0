<script lang="ts">
  import type { ChangeKind } from '@streamfiddle/core/tables';

  let { kind }: { kind: ChangeKind } = $props();

  const KINDS = {
    '+I': { token: 'insert', title: 'Insert: a new row' },
    '-U': { token: 'retract', title: 'Update, before: takes the old row back' },
    '+U': { token: 'update', title: 'Update, after: the row as it is now' },
    '-D': { token: 'delete', title: 'Delete: takes the row back' },
  };
  const { token, title } = $derived(KINDS[kind]);
</script>

<span {title} style:color="var(--{token})" style:background="var(--{token}-soft)">{kind}</span>

<style>
  span {
    display: inline-block;
    padding: 0 0.375rem;
    border-radius: 0.25rem;
    font: 600 var(--text-xs) / 1.125rem var(--font-mono);
    font-variant-ligatures: none;
    white-space: nowrap;
  }
</style>
