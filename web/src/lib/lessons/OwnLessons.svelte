<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Presentation from '@lucide/svelte/icons/presentation';
  import Upload from '@lucide/svelte/icons/upload';
  import X from '@lucide/svelte/icons/x';
  import type { LessonReview } from '@streamfiddle/teaching/lessons';
  import { api, messageOf } from '$lib/api/client';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Spinner from '$lib/ui/Spinner.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import { startWorkshop } from '$lib/workshops/seats';
  import { downloadFrom, fileNameOf } from './downloads';
  import { lessonLink } from './paths';
  import { Shelf, type OwnLesson } from './shelf.svelte';

  const shelf = new Shelf();
  let picker: HTMLInputElement;
  let reviewing = $state<string | null>(null);
  let problems = $state<string[]>([]);

  async function importFile(chosen: File): Promise<void> {
    const file = { file: chosen.name, markdown: await chosen.text() };
    const review = await api.post<LessonReview>('/api/lessons/checks', file);
    problems.push(
      ...review.problems.map(({ line, message }) => `${file.file}:${line}: ${message}`),
    );
    if (review.problems.length === 0) await shelf.import(file);
  }

  async function importChosen(): Promise<void> {
    // The newest is listed first, so the last file goes in first.
    const files = [...(picker.files ?? [])].sort((a, b) => b.name.localeCompare(a.name));
    picker.value = '';
    problems = [];
    for (const file of files) {
      reviewing = file.name;
      await importFile(file).catch((error: unknown) => {
        problems.push(`${file.name}: ${messageOf(error)}`);
      });
    }
    reviewing = null;
  }

  function forget(lesson: OwnLesson): void {
    shelf.remove(lesson.id);
    const action = { label: 'Undo', run: () => shelf.add(lesson) };
    toast(`“${lesson.title}” is off this list. Its links still work.`, { action });
  }
</script>

<div class="head">
  <h2>Your lessons</h2>
  <input
    type="file"
    accept=".md,text/markdown"
    multiple
    hidden
    bind:this={picker}
    onchange={importChosen}
  />
  <Button icon={Upload} disabled={reviewing !== null} onclick={() => picker.click()}>
    Import a lesson
  </Button>
</div>

<div class="news" role="status">
  {#if reviewing !== null}
    <p class="reviewing muted"><Spinner /> Running everything in {reviewing}…</p>
  {:else if problems.length > 0}
    <Callout tone="danger">
      <strong>Not imported.</strong> Mend these, and import the file again.
      {#each problems as problem, index (index)}<p class="problem mono">{problem}</p>{/each}
    </Callout>
  {/if}
</div>

{#if shelf.lessons.length > 0}
  <ul>
    {#each shelf.lessons as lesson (lesson.id)}
      {const { id, token, title } = $derived(lesson)}
      <li>
        <a href={lessonLink(id)}>{title}</a>
        <Button
          size="sm"
          variant="ghost"
          icon={Presentation}
          aria-label="Teach {title}"
          onclick={() => startWorkshop(lesson)}
        >
          Teach
        </Button>
        <Button
          size="sm"
          variant="ghost"
          icon={Download}
          aria-label="Export {title}"
          onclick={() =>
            downloadFrom(`/api/lessons/${id}/markdown`, token, fileNameOf(title, 'md'))}
        >
          Export
        </Button>
        <Button
          size="sm"
          variant="ghost"
          icon={X}
          label="Take {title} off this list"
          onclick={() => forget(lesson)}
        />
      </li>
    {/each}
  </ul>
{:else}
  <p class="muted">
    A lesson is a Markdown file with fiddles, exercises and questions. To get one to start from,
    teach a lesson above and export it, or turn a fiddle into an exercise in the playground.
  </p>
{/if}

<style>
  .head,
  .reviewing,
  li {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }

  .head {
    justify-content: space-between;
  }

  .news:not(:has(> :global(*))) {
    position: absolute;
  }

  .problem {
    margin-top: var(--space-1);
    font-size: var(--text-xs);
    overflow-wrap: anywhere;
  }

  li {
    padding: var(--space-2) var(--space-3);
  }

  a {
    flex: 1;
    color: inherit;
    font-weight: 600;
    overflow-wrap: anywhere;
    text-decoration: none;
  }
</style>
