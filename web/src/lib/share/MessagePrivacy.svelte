<!-- Messages are people's real records, so no link is made before this has been answered. -->
<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import { replaceableFields } from '@streamfiddle/table-data/publishing';
  import Button from '$lib/ui/Button.svelte';

  interface Props {
    /** With its secrets masked. */
    fiddle: Fiddle;
    chosen: string[];
    onconfirm: () => unknown;
  }

  let { fiddle, chosen = $bindable(), onconfirm }: Props = $props();

  const SHOWN_FIELDS = 60;

  let search = $state('');

  const fields = $derived(replaceableFields(fiddle));
  const found = $derived(
    fields.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase())),
  );

  function toggle(name: string, on: boolean): void {
    chosen = on ? [...chosen, name] : chosen.filter((each) => each !== name);
  }
</script>

<fieldset>
  <legend>Messages may be people’s real records. Replace the values of any field?</legend>
  {#if fields.length > SHOWN_FIELDS}
    <input type="search" aria-label="Find a field" placeholder="Find a field" bind:value={search} />
  {/if}
  <div class="fields">
    {#each found.slice(0, SHOWN_FIELDS) as { name, example } (name)}
      <label>
        <input
          type="checkbox"
          aria-label={name}
          checked={chosen.includes(name)}
          onchange={({ currentTarget }) => toggle(name, currentTarget.checked)}
        />
        <span class="mono" title={name}>{name}</span>
        <span class="mono muted">{example.slice(0, 80)}</span>
      </label>
    {/each}
  </div>
  {#if found.length > SHOWN_FIELDS}<p class="muted">And {found.length - SHOWN_FIELDS} more.</p>{/if}
  <p class="muted">
    A value gets the same made-up one everywhere, so joins still match. For numbers of under five
    digits, tick both sides of a join. The link gets a fresh run, without sent events.
  </p>
  <div><Button variant="primary" onclick={onconfirm}>Make the link</Button></div>
</fieldset>

<style>
  fieldset {
    display: grid;
    flex: none;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }

  legend {
    margin-bottom: var(--space-2);
    padding: 0;
    font-weight: 500;
  }

  .fields {
    display: grid;
    grid-template-columns: auto fit-content(50%) minmax(0, 1fr);
    gap: 0 var(--space-2);
    max-height: 12rem;
    padding: var(--space-1) var(--space-2);
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }

  label {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    align-items: center;
    min-height: 1.625rem;
  }

  label input {
    min-height: 0;
  }

  span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  p,
  span {
    font-size: var(--text-xs);
  }
</style>
