<script lang="ts">
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import { goto } from '$app/navigation';
  import Lazy from '$lib/ui/Lazy.svelte';
  import Menu from '$lib/ui/Menu.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  let authoring = $state(false);
</script>

<Menu
  label="Learn"
  icon={GraduationCap}
  collapses
  items={[
    { label: 'Take the course', onselect: () => goto('/learn') },
    { label: 'Join a workshop', onselect: () => goto('/w') },
    'separator',
    { label: 'Teach a workshop', onselect: () => goto('/learn#teach') },
    { label: 'Turn this fiddle into an exercise', onselect: () => (authoring = true) },
  ]}
/>
{#if authoring}
  <Lazy
    dialog
    load={() => import('./ExerciseDialog.svelte')}
    props={{ fiddle: workspace.fiddle, onclose: () => (authoring = false) }}
  />
{/if}
