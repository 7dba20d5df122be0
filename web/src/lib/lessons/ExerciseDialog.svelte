<script lang="ts">
  import {
    giveTables,
    NO_MESSAGES,
    type Comparison,
    type ExerciseInput,
  } from '@streamfiddle/teaching/exercises';
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import { codeTokens, splitScript, tablesRead } from '@streamfiddle/sql';
  import { findSecrets, publication } from '@streamfiddle/sql/secrets';
  import { untrack } from 'svelte';
  import { api, messageOf } from '$lib/api/client';
  import SecretList from '$lib/share/SecretList.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';
  import { readStored, writeStored } from '$lib/ui/storage';
  import Switch from '$lib/ui/Switch.svelte';
  import MadeExercise, { type Made } from './MadeExercise.svelte';

  let { fiddle: own, onclose }: { fiddle: Fiddle; onclose: () => void } = $props();

  const secrets = $derived(findSecrets(own));
  const published = $derived(publication(own).fiddle);
  const split = $derived(giveTables(published));
  const fiddle = $derived(split ?? published);

  type Draft = Record<'title' | 'prompt' | 'hint' | 'starter', string> & {
    hidden: Record<string, string>;
  };

  const COMPARISONS = [
    { value: 'table', label: 'Final table' },
    { value: 'changelog', label: 'Every change' },
  ] as const;

  /** What was typed outlasts the dialog, which closes at a stray click. */
  const DRAFT = 'exercise-draft';
  const typed = readStored<Draft>(DRAFT);

  /** Hidden rows for a table that nothing reads would never be used. */
  const tables = untrack(() => {
    const read = [fiddle.schema, fiddle.query]
      .flatMap(splitScript)
      .flatMap(({ text }) => tablesRead(codeTokens(text)));
    const lastPart = (name: string): string => name.slice(name.lastIndexOf('.') + 1);
    return Object.keys(fiddle.data).filter((table) =>
      read.some(({ name }) => lastPart(name) === lastPart(table)),
    );
  });
  let form = $state({
    title: typed?.title ?? '',
    prompt: typed?.prompt ?? '',
    hint: typed?.hint ?? '',
    starter: typed?.starter ?? '',
    compare: 'table' as Comparison,
    ordered: false,
    editableSchema: false,
    startingSchema: untrack(() => fiddle.schema),
    hidden: Object.fromEntries(tables.map((table) => [table, typed?.hidden[table] ?? ''])),
  });
  let busy = $state(false);
  let failure = $state<string | null>(null);
  let made = $state.raw<Made | null>(null);

  $effect(() => {
    const { title, prompt, hint, starter, hidden } = form;
    writeStored(DRAFT, made ? null : ({ title, prompt, hint, starter, hidden } satisfies Draft));
  });

  function exercise(): ExerciseInput {
    const { hint, hidden, startingSchema, ...fields } = form;
    const { query, schema, ...setup } = fiddle;
    const given = Object.entries(hidden).filter(([, csv]) => csv.trim() !== '');
    return {
      ...setup,
      ...fields,
      ...(form.editableSchema ? { schema: startingSchema, solutionSchema: schema } : { schema }),
      solution: query,
      hints: hint.trim() ? [hint] : [],
      hiddenData: given.length > 0 ? [Object.fromEntries(given)] : [],
    };
  }

  async function create(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    busy = true;
    failure = null;
    try {
      const created = await api.post<Omit<Made, 'title'>>('/api/exercises', exercise());
      made = { ...created, title: form.title };
    } catch (error) {
      failure = messageOf(error);
    } finally {
      busy = false;
    }
  }
</script>

<Dialog
  open
  wide
  title={made ? 'Your exercise is ready' : 'Turn this fiddle into an exercise'}
  {onclose}
>
  {#if made}
    <MadeExercise {made} />
  {:else if fiddle.messages}
    <Callout tone="warning">{NO_MESSAGES}</Callout>
  {:else}
    <form onsubmit={create}>
      <p class="muted">
        Your query becomes the solution, which learners never see. Any query that gives the same
        rows passes.
      </p>
      {#if split}
        <Callout>
          The tables that your query declares move to the schema, which learners get.
        </Callout>
      {/if}
      {#if secrets.length > 0}<SecretList {secrets} fiddle={own} masked />{/if}
      {#if tables.length === 0}
        <Callout tone="warning">
          This query reads no table data, so typing out the right rows would pass. Give its tables
          some rows in the Data tab first.
        </Callout>
      {/if}
      <label class="field">Title <input required maxlength="200" bind:value={form.title} /></label>
      <label class="field">
        Task, in Markdown
        <textarea
          required
          rows="3"
          placeholder="Say which columns to give, and in what order."
          bind:value={form.prompt}></textarea>
      </label>
      <div class="pair">
        <label class="field">
          Hint (optional) <textarea rows="2" bind:value={form.hint}></textarea>
        </label>
        <label class="field">
          Query to start from (optional)
          <textarea class="mono" rows="2" spellcheck="false" bind:value={form.starter}></textarea>
        </label>
      </div>
      {#each tables as table (table)}
        <label class="field">
          Hidden rows of {table}, as CSV with a header (optional)
          <textarea
            class="mono"
            rows="3"
            spellcheck="false"
            placeholder={fiddle.data[table]?.split('\n', 2).join('\n')}
            bind:value={form.hidden[table]}></textarea>
        </label>
      {/each}
      <div class="options">
        <Segmented
          label="Compare"
          options={COMPARISONS}
          value={form.compare}
          onchange={(value) => (form.compare = value)}
        />
        <Switch
          label="Row order counts"
          checked={form.ordered}
          onchange={(on) => (form.ordered = on)}
        />
        <Switch
          label="Learners edit the schema"
          checked={form.editableSchema}
          onchange={(on) => (form.editableSchema = on)}
        />
      </div>
      {#if form.editableSchema}
        <label class="field">
          Schema to start from: take out what they should add
          <textarea class="mono" rows="6" spellcheck="false" bind:value={form.startingSchema}
          ></textarea>
        </label>
      {/if}
      {#if failure}<Callout tone="danger">{failure}</Callout>{/if}
      <div class="submit">
        <Button type="submit" variant="primary" disabled={busy}>
          {busy ? 'Running the solution…' : 'Create the exercise'}
        </Button>
      </div>
    </form>
  {/if}
</Dialog>

<style>
  form {
    display: grid;
    gap: var(--space-3);
  }

  textarea {
    resize: vertical;
  }

  .pair {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(14rem, 1fr));
    gap: var(--space-3);
  }

  .options {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-3);
  }

  .submit {
    justify-self: end;
  }
</style>
