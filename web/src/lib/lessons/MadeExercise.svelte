<script lang="ts" module>
  export interface Made {
    id: string;
    token: string;
    title: string;
  }
</script>

<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Presentation from '@lucide/svelte/icons/presentation';
  import { onMount } from 'svelte';
  import { fetchApi, messageOf } from '$lib/api/client';
  import LinkField from '$lib/share/LinkField.svelte';
  import { publicOrigin } from '$lib/share/links';
  import LocalLinkNote from '$lib/share/LocalLinkNote.svelte';
  import Button from '$lib/ui/Button.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import { startWorkshop } from '$lib/workshops/seats';
  import { downloadFrom, fileNameOf } from './downloads';
  import { Shelf, type OwnLesson } from './shelf.svelte';

  let { made }: { made: Made } = $props();

  const path = $derived(`/api/exercises/${made.id}/markdown`);
  const file = $derived(fileNameOf(made.title, 'md'));
  let lesson = $state.raw<OwnLesson | null>(null);

  async function shelve(): Promise<void> {
    const response = await fetchApi('GET', path, undefined, { token: made.token });
    lesson = await new Shelf().import({ file, markdown: await response.text() });
  }

  onMount(() => {
    shelve().catch((error: unknown) => {
      toast(`Not added to your lessons. ${messageOf(error)}`, { tone: 'danger' });
    });
  });
</script>

<div class="made">
  {#await publicOrigin() then origin}
    <LinkField label="Link for learners" url="{origin}/learn/exercise/{made.id}" />
    <LocalLinkNote {origin} />
  {/await}
  <p class="muted">
    It is also kept under <a href="/learn#teach">Your lessons</a> in this browser. The file holds the
    solution and the hidden rows: paste its page into a longer lesson, or keep it in git.
  </p>
  <div class="buttons">
    <Button icon={Download} onclick={() => downloadFrom(path, made.token, file)}>
      Export as a lesson file
    </Button>
    <Button icon={Presentation} disabled={!lesson} onclick={() => lesson && startWorkshop(lesson)}>
      Teach it
    </Button>
  </div>
</div>

<style>
  .made {
    display: grid;
    gap: var(--space-3);
  }

  .buttons {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2);
  }
</style>
