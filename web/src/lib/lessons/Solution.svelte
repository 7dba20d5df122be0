<script lang="ts">
  import type { Attempt } from '@streamfiddle/teaching/exercises';
  import type { PageView } from '@streamfiddle/teaching/lessons';
  import SqlText from './SqlText.svelte';

  let { page, solution }: { page: PageView; solution: Attempt } = $props();
</script>

{#if solution.schema}<SqlText sql={solution.schema} />{/if}
<!-- Where the repair is all in the schema, the learner has the query already. -->
{#if !solution.schema || solution.query !== page.fiddle?.query}<SqlText sql={solution.query} />{/if}
