<script lang="ts">
  import type { LearnerView } from '@streamfiddle/teaching/workshops';
  import LinkField from '$lib/share/LinkField.svelte';
  import { publicOrigin } from '$lib/share/links';
  import Button from '$lib/ui/Button.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import type { Workshop } from './workshop.svelte';

  interface Props {
    workshop: Workshop<LearnerView>;
    onleave: () => void;
    onclose: () => void;
  }

  let { workshop, onleave, onclose }: Props = $props();
</script>

<Dialog open title="Leave the workshop on this computer?" {onclose}>
  <div class="words">
    <p>
      The next person here will not get into your pad. Your work and your results stay, and your
      personal link brings you back to them.
    </p>
    {#await publicOrigin() then origin}
      <LinkField label="Your personal link" url="{origin}/w/{workshop.code}#{workshop.token}" />
    {/await}
  </div>
  {#snippet footer()}
    <Button onclick={onclose}>Stay</Button>
    <Button variant="primary" onclick={onleave}>Leave</Button>
  {/snippet}
</Dialog>

<style>
  .words {
    display: grid;
    gap: var(--space-3);
  }
</style>
