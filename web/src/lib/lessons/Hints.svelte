<script lang="ts">
  import Lightbulb from '@lucide/svelte/icons/lightbulb';
  import Button from '$lib/ui/Button.svelte';
  import Aside from './Aside.svelte';
  import LessonText from './LessonText.svelte';

  let { hintsHtml }: { hintsHtml: string[] } = $props();

  let shown = $state(0);
</script>

{#each hintsHtml.slice(0, shown) as html, index (index)}
  <Aside
    title={hintsHtml.length > 1 ? `Hint ${index + 1} of ${hintsHtml.length}` : 'Hint'}
    announce
  >
    <LessonText {html} />
  </Aside>
{/each}
{#if shown < hintsHtml.length}
  <div>
    <Button size="sm" icon={Lightbulb} onclick={() => shown++}>
      {shown === 0 ? 'Show a hint' : 'Show another hint'}
    </Button>
  </div>
{/if}
