<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Projector from '@lucide/svelte/icons/projector';
  import UserPlus from '@lucide/svelte/icons/user-plus';
  import type { TrainerView } from '@streamfiddle/teaching/workshops';
  import { downloadFrom, fileNameOf } from '$lib/lessons/downloads';
  import LinkField from '$lib/share/LinkField.svelte';
  import { publicOrigin } from '$lib/share/links';
  import Button from '$lib/ui/Button.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import Menu, { type MenuAction } from '$lib/ui/Menu.svelte';
  import Invitation from './Invitation.svelte';
  import type { Workshop } from './workshop.svelte';

  let { workshop }: { workshop: Workshop<TrainerView> } = $props();

  const { code, token } = $derived(workshop);
  let inviting = $state(false);
  let sharing = $state(false);

  function showItem(show: 'invitation' | 'page', label: string): MenuAction {
    const checked = workshop.view.projector.show === show;
    return { label, checked, onselect: () => workshop.steer({ projector: { show } }) };
  }
</script>

<Button
  icon={UserPlus}
  collapses
  title="Show the link and the QR code"
  onclick={() => (inviting = true)}
>
  Invite <span class="mono muted">{code}</span>
</Button>
<Menu
  label="Projector"
  collapses
  icon={Projector}
  align="end"
  items={[
    {
      label: 'Open the projector window',
      detail: 'Large text, and no solutions or board',
      onselect: () => window.open(`/w/${code}/projector`, `projector-${code}`),
    },
    { heading: 'It shows' },
    showItem('invitation', 'How to join'),
    showItem('page', 'The page, with your pad'),
  ]}
/>
<Menu
  label="More"
  icon={Ellipsis}
  iconOnly
  align="end"
  items={[
    {
      label: 'Export results as CSV',
      onselect: () => downloadFrom(workshop.path('/results'), token, `workshop-${code}.csv`),
    },
    {
      label: 'Export this lesson as Markdown',
      onselect: () =>
        downloadFrom(workshop.path('/markdown'), token, fileNameOf(workshop.view.title, 'md')),
    },
    {
      label: "Trainer's link",
      detail: 'For another computer, or a second trainer',
      onselect: () => (sharing = true),
    },
  ]}
/>

{#if inviting}
  <Dialog bind:open={inviting} wide title="Invite the class"><Invitation {code} /></Dialog>
{/if}
{#if sharing}
  <Dialog bind:open={sharing} title="Trainer's link">
    <div class="link">
      <p>Whoever has this link runs the class and sees the solutions. Keep it off the projector.</p>
      {#await publicOrigin() then origin}
        <LinkField label="Trainer's link" url="{origin}/w/{code}/teach#{token}" />
      {/await}
    </div>
  </Dialog>
{/if}

<style>
  .link {
    display: grid;
    gap: var(--space-3);
  }
</style>
