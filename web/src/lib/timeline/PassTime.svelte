<!-- Moves a manual clock, as a step of its own. -->
<script lang="ts">
  import Clock from '@lucide/svelte/icons/clock';
  import Button from '$lib/ui/Button.svelte';
  import Popover from '$lib/ui/Popover.svelte';

  let { busy, pass }: { busy: boolean; pass: (milliseconds: number) => void } = $props();

  const UNITS = { second: 1000, minute: 60_000, hour: 3_600_000, day: 86_400_000 };

  let open = $state(false);
  let amount = $state<number | null>(10);
  let unit = $state(UNITS.minute);

  function choose(milliseconds: number): void {
    open = false;
    pass(milliseconds);
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (amount !== null && !busy) choose(Math.round(amount * unit));
  }
</script>

<Popover
  label="Let time pass"
  icon={Clock}
  variant="default"
  size="sm"
  align="end"
  collapses
  bind:open
>
  <div>
    {#each Object.entries(UNITS) as [name, length] (name)}
      <Button disabled={busy} onclick={() => choose(length)}>1 {name}</Button>
    {/each}
  </div>
  <form {onsubmit}>
    <input
      type="number"
      aria-label="How long"
      required
      min="0.001"
      step="any"
      bind:value={amount}
    />
    <select aria-label="Unit" bind:value={unit}>
      {#each Object.entries(UNITS) as [name, length] (name)}
        <option value={length}>{name}s</option>
      {/each}
    </select>
    <Button type="submit" variant="primary" disabled={busy}>Pass</Button>
  </form>
</Popover>

<style>
  div,
  form {
    display: flex;
    gap: var(--space-2);
  }

  form {
    margin-top: var(--space-3);
  }

  input {
    flex: 1;
    width: 4rem;
  }
</style>
