<script lang="ts">
  import QrCode from '$lib/room/QrCode.svelte';
  import LinkField from '$lib/share/LinkField.svelte';
  import { publicOrigin } from '$lib/share/links';
  import LocalLinkNote from '$lib/share/LocalLinkNote.svelte';

  /** `large` is for a projector: bigger, and with nothing to click. */
  let { code, large = false }: { code: string; large?: boolean } = $props();
</script>

{#await publicOrigin() then origin}
  <div class={['invitation', { large }]}>
    <div class="words">
      <p>Go to <strong>{origin.replace(/^https?:\/\//, '')}/w</strong> and type</p>
      <p class="code mono">{code}</p>
      {#if !large}<LinkField label="Link for learners" url="{origin}/w/{code}" />{/if}
      <LocalLinkNote {origin} />
    </div>
    <div class="qr"><QrCode text="{origin}/w/{code}" /></div>
  </div>
{/await}

<style>
  .invitation {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: center;
    gap: var(--space-5);
  }

  .words {
    display: grid;
    flex: 1 1 18rem;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
    max-width: 26rem;
  }

  .words > p {
    font-size: var(--text-md);
    overflow-wrap: anywhere;
  }

  .words > .code {
    color: var(--accent-text);
    font-size: 2.75rem;
    font-weight: 600;
    letter-spacing: 0.12em;
    line-height: 1.1;
  }

  .qr {
    width: 10rem;
  }

  .large .words > p {
    font-size: var(--text-lg);
  }

  .large .words > .code {
    font-size: 4.5rem;
  }

  .large .qr {
    width: min(16rem, 50vh);
  }
</style>
