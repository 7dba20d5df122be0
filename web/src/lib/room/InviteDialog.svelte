<script lang="ts">
  import type { Role } from '@streamfiddle/core/rooms';
  import { findSecrets } from '@streamfiddle/sql/secrets';
  import { onMount, untrack } from 'svelte';
  import { messageOf } from '$lib/api/client';
  import LinkField from '$lib/share/LinkField.svelte';
  import { publicOrigin, roomPath } from '$lib/share/links';
  import LocalLinkNote from '$lib/share/LocalLinkNote.svelte';
  import { keepRoomToken } from '$lib/share/room-tokens';
  import SecretList from '$lib/share/SecretList.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import QrCode from './QrCode.svelte';
  import { RoomSecrets } from './room-secrets.svelte';
  import type { Room } from './room.svelte';

  interface Props {
    room: Room;
    /** The person has already chosen to leave any secrets as they are. */
    keepSecrets?: boolean;
    onclose: () => void;
  }

  let { room, keepSecrets = false, onclose }: Props = $props();

  const LINKS = [
    { value: 'edit', label: 'Edit', gives: 'edit and run' },
    { value: 'view', label: 'Watch', gives: 'watch, follow and fork, but change nothing' },
    {
      value: 'host',
      label: 'Host',
      gives: 'do all that you can, such as lock the room and remove people',
    },
  ] as const;

  let origin = $state<string>();
  let chosen = $state<Role>('edit');
  let renewing = $state(false);
  let masking = $state(false);
  /** The run on show, if it went with its secrets. Once the room knows that, it runs again. */
  let lostRunId = $state<string>();
  let failure = $state('');
  const secrets = untrack(() => new RoomSecrets(room));

  const offered = $derived(
    LINKS.flatMap((link) => {
      const token = room.state?.links[`${link.value}Token`];
      return token ? [{ ...link, token }] : [];
    }),
  );
  const shown = $derived(offered.find(({ value }) => value === chosen) ?? offered[0]);
  const guarded = $derived(room.canEdit && !keepSecrets);
  const looking = $derived(guarded && secrets.kept === null && !failure);
  const asking = $derived(guarded && !looking && (secrets.found || masking));

  onMount(() => {
    void publicOrigin().then((found) => (origin = found));
    if (!guarded) return;
    secrets.look().catch((error: unknown) => {
      failure = `The history was not searched for secrets. ${messageOf(error)}`;
    });
  });

  $effect(() => {
    if (!lostRunId || lostRunId === room.state?.latest?.runId || secrets.found) return;
    lostRunId = undefined;
    untrack(() => void room.workspace.start());
  });

  async function mask(): Promise<void> {
    masking = true;
    failure = '';
    const { run, ranFiddle } = room.workspace;
    try {
      await secrets.mask();
      if (ranFiddle && findSecrets(ranFiddle).length > 0) lostRunId = run?.id;
    } catch (error) {
      failure = `Not masked. ${messageOf(error)}`;
    }
    masking = false;
  }

  async function renew(role: Role): Promise<void> {
    renewing = false;
    failure = '';
    try {
      const { hostToken } = await room.renewLink(role);
      if (role !== 'host' || !hostToken) {
        toast('The link is renewed. The old one no longer works.');
        return;
      }
      keepRoomToken(room.id, hostToken);
      location.reload();
    } catch (error) {
      failure = `Not renewed. ${messageOf(error)}`;
    }
  }
</script>

{#snippet maskOrKeep()}
  <Button variant="primary" disabled={masking} onclick={mask}>Mask and invite</Button>
  <Button onclick={() => (keepSecrets = true)}>Invite as it is</Button>
{/snippet}

<Dialog open title="Invite" {onclose} footer={asking ? maskOrKeep : undefined}>
  {#if failure}<Callout tone="danger">{failure}</Callout>{/if}
  {#if asking}
    <SecretList secrets={secrets.inText} kept={secrets.kept ?? []} fiddle={room.workspace.fiddle} />
    {#if secrets.kept?.some(({ rule }) => rule === null)}
      <p class="muted">
        A version that is masked keeps its SQL and loses its result, which may quote a secret.
      </p>
    {/if}
  {:else if shown && origin && !looking}
    {const url = $derived(origin + roomPath(room.id, shown.token))}
    {#if offered.length > 1}
      <div>
        <Segmented
          label="Kind of link"
          options={offered}
          value={shown.value}
          onchange={(role) => ([chosen, renewing] = [role, false])}
        />
      </div>
    {/if}
    <p class="muted">Anyone with this link can {shown.gives}.</p>
    <LinkField label="{shown.label} link" {url} />
    {#if renewing}
      <Callout tone="warning">
        Everyone {shown.value === 'host' ? 'else ' : ''}who came by this link is turned out at once.
        {#if shown.value !== 'view'}They know the weaker links too, until you renew those.{/if}
        {#snippet actions()}
          <Button size="sm" variant="danger" onclick={() => renew(shown.value)}>Renew</Button>
          <Button size="sm" onclick={() => (renewing = false)}>Cancel</Button>
        {/snippet}
      </Callout>
    {:else if room.role === 'host'}
      <div><Button size="sm" onclick={() => (renewing = true)}>Renew this link…</Button></div>
    {/if}
    <div class="code"><QrCode text={url} /></div>
    <LocalLinkNote {origin} />
  {:else if room.link.connected === false}
    <EmptyState busy title="The server cannot be reached">
      <p>The links will be here once it is back.</p>
    </EmptyState>
  {:else}
    <EmptyState busy title="Getting the room's links" />
  {/if}
</Dialog>

<style>
  .code {
    flex: none;
    align-self: center;
    width: min(15rem, 100%);
  }
</style>
