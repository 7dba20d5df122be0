<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import type { PageView } from '@streamfiddle/teaching/lessons';
  import type { Snippet } from 'svelte';
  import { MediaQuery } from 'svelte/reactivity';
  import Button from '$lib/ui/Button.svelte';
  import Split from '$lib/ui/Split.svelte';
  import LessonText from './LessonText.svelte';
  import { KIND_NAMES, type Pager } from './pager';
  import PageSteps from './PageSteps.svelte';

  interface Props {
    page: PageView;
    pager?: Pager | undefined;
    /** Below the page's text. */
    children?: Snippet;
    /** Stays in view above the buttons. */
    pinned?: Snippet;
    actions?: Snippet;
    /** Takes the place of Next on the last page. */
    finish?: Snippet | undefined;
    /** The fiddle or the run, beside the text. */
    work: Snippet;
    /** The work is needed to answer, so on a phone it comes before `children`. */
    workFirst?: boolean;
    /** The reader has just asked for a run. */
    starting?: boolean | undefined;
  }

  let { page, pager, children, pinned, actions, finish, work, workFirst, starting }: Props =
    $props();

  const narrow = new MediaQuery('width < 52rem');
  const index = $derived(pager?.pages.findIndex(({ id }) => id === page.id) ?? 0);
  const previous = $derived(pager?.pages[index - 1]);
  const next = $derived(pager?.pages[index + 1]);

  /** Under the text, a run's result or error would appear below the edge of the screen. */
  function showRun(element: HTMLElement): void {
    if (starting && narrow.current) element.scrollIntoView({ block: 'nearest' });
  }
</script>

{#snippet panel()}
  <section class="panel" aria-label="Lesson">
    {#if pager}<div class="steps"><PageSteps {pager} current={page.id} /></div>{/if}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
    <article tabindex="0">
      <hgroup>
        <p>{KIND_NAMES[page.kind]}</p>
        <h2>{page.title}</h2>
      </hgroup>
      <LessonText html={page.html} />
      {#if workFirst && narrow.current}<div class="within">{@render work()}</div>{/if}
      {@render children?.()}
    </article>
    {@render pinned?.()}
    {#if pager || actions}
      <div class="buttons">
        {@render actions?.()}
        <span class="gap"></span>
        {#if pager && previous}
          <Button
            icon={ArrowLeft}
            label="Previous page"
            repeats={!pager.leads}
            onclick={() => pager.go(previous.id)}
          />
        {/if}
        {#if pager && next}
          {const held = $derived(index >= pager.furthest)}
          <Button
            disabled={held}
            repeats={!pager.leads}
            title={held ? 'The trainer turns the page' : next.title}
            onclick={() => pager.go(next.id)}
          >
            Next <ArrowRight />
          </Button>
        {:else}
          {@render finish?.()}
        {/if}
      </div>
    {/if}
  </section>
{/snippet}

{#snippet side()}<div class="work" {@attach showRun}>{@render work()}</div>{/snippet}

{#if page.kind === 'text'}
  <div class="alone">{@render panel()}</div>
{:else if narrow.current}
  <div class="stacked">
    {@render panel()}{#if !workFirst}{@render side()}{/if}
  </div>
{:else}
  <Split
    direction="row"
    label="Width of the lesson"
    initial={0.31}
    storageKey="lesson"
    first={panel}
    second={side}
  />
{/if}

<style>
  .panel,
  .work,
  .alone {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .panel,
  .alone {
    background: var(--bg-subtle);
  }

  .alone .panel {
    align-self: center;
    width: min(44rem, 100%);
  }

  .steps {
    padding: 0.625rem var(--space-4);
    border-bottom: 1px solid var(--border);
  }

  article {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: var(--space-3);
    min-height: 6rem;
    padding: var(--space-4) 1.25rem var(--space-5);
    overflow-y: auto;
    font-size: 0.875rem;
  }

  article > :global(*) {
    flex: none;
  }

  .within {
    --work-padding: 0;
    margin-inline: calc(-1 * var(--space-2));
  }

  hgroup p {
    color: var(--accent-text);
    font-size: var(--text-xs);
    font-weight: 600;
  }

  h2 {
    font-size: var(--text-lg);
    letter-spacing: -0.01em;
    overflow-wrap: anywhere;
  }

  .buttons {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.375rem;
    padding: 0.625rem var(--space-4);
    border-top: 1px solid var(--border);
  }

  .gap {
    flex: 1;
  }

  .stacked {
    flex: 1;
    min-height: 0;
    overflow-y: auto;
  }

  .stacked .work {
    height: 88dvh;
    border-top: 1px solid var(--border);
  }
</style>
