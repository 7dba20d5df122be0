<!-- Holds back typed or pasted cells until their writer has said what they mean. -->
<script lang="ts">
  import Button from '$lib/ui/Button.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import type { CellEntry } from './cell-entry.svelte';
  import SpellingQuestion from './SpellingQuestion.svelte';

  let { entry, onsettled }: { entry: CellEntry; onsettled: () => void } = $props();

  function cancel(): void {
    entry.cancel();
    onsettled();
  }
</script>

{#if entry.question}
  <Dialog open title="This can be read in two ways" onclose={cancel}>
    <!-- svelte-ignore a11y_autofocus (a key meant for the next cell must not press a button) -->
    <p class="muted" tabindex="-1" autofocus>The answer holds for all the cells being entered.</p>
    <SpellingQuestion
      question={entry.question}
      onanswer={(answer) => {
        entry.answer(answer);
        onsettled();
      }}
    />
    {#snippet footer()}<Button onclick={cancel}>Cancel</Button>{/snippet}
  </Dialog>
{/if}

<style>
  p {
    outline: none;
  }
</style>
