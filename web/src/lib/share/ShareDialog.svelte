<script lang="ts">
  import { sameFiddle } from '@streamfiddle/document';
  import { publishFiddle, replaceFields } from '@streamfiddle/table-data/publishing';
  import { onMount, untrack } from 'svelte';
  import { messageOf } from '$lib/api/client';
  import { ALL_RESULTS } from '$lib/results/all-results';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import Spinner from '$lib/ui/Spinner.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { keptLinkToken } from './link-tokens';
  import LinkField from './LinkField.svelte';
  import { fiddlePath, publicOrigin, type OpenLink } from './links';
  import LocalLinkNote from './LocalLinkNote.svelte';
  import MessagePrivacy from './MessagePrivacy.svelte';
  import Published from './Published.svelte';
  import { momentOf, runAndShare, shareFiddle, takeDown, type Shared } from './saving';
  import SecretList from './SecretList.svelte';
  import ShareForms from './ShareForms.svelte';

  interface Props {
    workspace: Workspace;
    /** The link that this page was opened by. */
    opened?: OpenLink | undefined;
    /** That link has been taken down. */
    ongone?: (() => void) | undefined;
    onclose: () => void;
  }

  let { workspace, opened, ongone, onclose }: Props = $props();

  // What is shared is the moment of opening, whatever others in a room do meanwhile.
  const { fiddle, run, stale, allResults } = untrack(() => ({
    fiddle: workspace.fiddle,
    run: workspace.run && !workspace.stale ? momentOf(workspace.run) : null,
    stale: workspace.stale,
    allResults: workspace.view.resultTab === ALL_RESULTS,
  }));
  const safe = publishFiddle(fiddle);
  const { masked: secrets, maskedInMessages } = safe;

  let keepSecrets = $state(false);
  let replaced = $state.raw<string[]>([]);
  let reviewing = $state(false);
  let origin = $state('');
  let shared = $state.raw<Shared | null>(null);
  let failure = $state('');
  let takingDown = $state<'asking' | 'gone' | 'kept' | null>(null);
  let rerun = false;

  const published = $derived.by(() => {
    const base = keepSecrets ? publishFiddle(fiddle, { keepSecrets }) : safe;
    return { ...base, fiddle: replaceFields(base.fiddle, replaced) };
  });
  const over = $derived(takingDown === 'gone' || takingDown === 'kept');
  const contents = $derived.by(() => {
    if (!shared?.recorded) return 'this fiddle';
    const { part, selection } = shared.recorded;
    const only = part ?? (selection && 'a selection');
    const ran = only ? `the run of ${only}` : 'its run';
    return `this fiddle and ${ran}${shared.soFar ? ' so far' : ''}`;
  });

  /** Passing a link on does not make it one's own, which would keep its maker from taking it down. */
  function passedOn(): Shared | null {
    if (!opened || rerun || !sameFiddle(opened.saved, published.fiddle)) return null;
    if (run?.id !== opened.saved.runId) return null;
    const { address } = opened;
    const token = keptLinkToken(address.shortCode);
    return { ...address, recorded: run?.state ?? null, soFar: false, token };
  }

  /** A query can make anything of a value, so changed messages get a run of their own. */
  function makeLink(): Promise<Shared> {
    const options = { keepSecrets };
    const hasSent = run?.state.trace?.steps.some(({ sent }) => sent) ?? false;
    // Sent events are in no other run, so there the server masks the recording instead.
    const masks = !keepSecrets && maskedInMessages.length > 0 && (rerun || !hasSent);
    if (replaced.length > 0 || masks) {
      const changed = published.fiddle;
      return run || rerun ? runAndShare(changed, options) : shareFiddle(changed, null, options);
    }
    return rerun ? runAndShare(fiddle, options) : shareFiddle(fiddle, run, options);
  }

  async function save(): Promise<void> {
    [shared, failure, takingDown, reviewing] = [null, '', null, false];
    const saving = passedOn() ?? makeLink();
    try {
      const [site, link] = await Promise.all([publicOrigin(), saving]);
      const several = (link.recorded?.results.length ?? 0) > 1;
      [origin, shared] = [site, { ...link, allResults: allResults && several }];
    } catch (error) {
      failure = `Not shared. ${messageOf(error)}`;
    }
  }

  async function withdraw(): Promise<void> {
    if (!shared?.token) return;
    failure = '';
    try {
      const { gone } = await takeDown(shared.shortCode, shared.token);
      if (shared.shortCode === opened?.address.shortCode) ongone?.();
      takingDown = gone ? 'gone' : 'kept';
    } catch (error) {
      failure = `Not taken down. ${messageOf(error)}`;
    }
  }

  async function setMasking(masked: boolean): Promise<void> {
    if (masked && shared?.token) {
      await withdraw();
      if (takingDown !== 'gone') return;
    }
    keepSecrets = !masked;
    await save();
  }

  function record(): Promise<void> {
    rerun = true;
    return save();
  }

  onMount(() => {
    reviewing = safe.fiddle.messages !== undefined && !passedOn();
    if (!reviewing) void save();
  });
</script>

{#snippet maskingButton()}
  <Button size="sm" disabled={!shared} onclick={() => setMasking(keepSecrets)}>
    {keepSecrets ? 'Take down and mask' : 'Share unmasked'}
  </Button>
{/snippet}

{#snippet retryButton()}<Button size="sm" onclick={save}>Try again</Button>{/snippet}

{#snippet takeDownControls()}
  {#if takingDown === 'asking'}
    <p class="question">Take down every link that you made to this fiddle?</p>
    <Button size="sm" onclick={() => (takingDown = null)}>Keep</Button>
    <Button size="sm" variant="danger" onclick={withdraw}>Take down</Button>
  {:else}
    <Button size="sm" onclick={() => (takingDown = 'asking')}>Take this link down…</Button>
  {/if}
{/snippet}

<Dialog open title="Share" {onclose} footer={shared?.token && !over ? takeDownControls : undefined}>
  {#if failure}
    <Callout tone="danger" actions={shared ? undefined : retryButton}>{failure}</Callout>
  {/if}
  {#if over}
    <div role="status">
      {#if takingDown === 'gone'}
        <Callout tone="success">The link is down, and what it showed is deleted.</Callout>
      {:else}
        <Callout tone="warning">
          Someone else has shared the very same fiddle, so its text stays up for them. Any run that
          only you shared is deleted. This site's operator can take the rest down.
        </Callout>
      {/if}
    </div>
  {:else}
    {#if reviewing}
      <MessagePrivacy fiddle={safe.fiddle} bind:chosen={replaced} onconfirm={save} />
    {:else if shared}
      <LinkField label="Link" url={origin + fiddlePath(shared)} />
      <ShareForms fiddle={published.fiddle} {shared} {origin} />
      <LocalLinkNote {origin} />
    {:else if !failure}
      <p class="muted saving" role="status"><Spinner /> Making a link</p>
    {/if}
    {#if secrets.length + maskedInMessages.length > 0}
      <SecretList
        {secrets}
        {fiddle}
        inMessages={maskedInMessages}
        masked={!keepSecrets}
        actions={reviewing ? undefined : maskingButton}
      />
    {/if}
    {#if replaced.length > 0 && !reviewing}
      <Callout tone="success">
        The values of <span class="mono">{replaced.join(', ')}</span> are made up in what you share.
      </Callout>
    {/if}
    {#if shared && !shared.recorded}
      <Callout>
        {stale ? 'The result on screen is of earlier text, so the' : 'The'} link has no result to show.
        {#snippet actions()}<Button size="sm" onclick={record}>Run and record</Button>{/snippet}
      </Callout>
    {/if}
    <p class="muted">
      Whoever you give the link to will see {contents}. Check it for anything private.
    </p>
    <Published {published} run={shared?.recorded ?? null} />
  {/if}
</Dialog>

<style>
  .saving {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    height: var(--control-height);
  }

  .question {
    width: 100%;
  }
</style>
