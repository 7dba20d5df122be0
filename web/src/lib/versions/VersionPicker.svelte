<script lang="ts">
  import Columns2 from '@lucide/svelte/icons/columns-2';
  import { choiceOf, type Flink } from '@streamfiddle/core/fiddles';
  import { FLINKS, otherFlinks } from '@streamfiddle/core/versions';
  import { MediaQuery } from 'svelte/reactivity';
  import { messageOf } from '$lib/api/client';
  import Menu, { type MenuItem } from '$lib/ui/Menu.svelte';
  import Spinner from '$lib/ui/Spinner.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { isUnderWay, standings } from './standings.svelte';
  import { compareWith, versionLabel } from './switching';

  let { workspace }: { workspace: Workspace } = $props();

  const ABOUT: Record<Flink, string> = {
    '2.3': 'The current release',
    '1.20': 'The long-term release',
  };

  /** On a phone only the number fits beside the mode. */
  const narrow = new MediaQuery('width < 28rem');

  let open = $state(false);
  /** Picked here, and not yet up. */
  let awaited = $state<Flink | null>(null);

  const chosen = $derived(choiceOf(workspace.fiddle, 'flink'));
  const standing = $derived(standings.of(chosen));
  const isOff = (flink: Flink): boolean => standings.of(flink)?.state === 'unavailable';

  const items = $derived<MenuItem[]>([
    ...FLINKS.map((flink) => ({
      label: versionLabel(flink),
      detail: detailOf(flink),
      checked: flink === chosen,
      disabled: workspace.readOnly || isOff(flink),
      onselect: () => pick(flink),
    })),
    'separator',
    ...otherFlinks(chosen).map((flink) => ({
      label: 'Compare versions',
      detail: `Errors, rows and plan on ${chosen} and ${flink}`,
      icon: Columns2,
      disabled: isOff(flink) || (!workspace.canRun && !workspace.run),
      onselect: () => compareWith(workspace, flink),
    })),
  ]);

  function detailOf(flink: Flink): string {
    const { state, release, download, problem } = standings.of(flink) ?? {};
    if (state === 'unavailable' && problem) return problem;
    const about = release ? `${ABOUT[flink]}, ${release}` : ABOUT[flink];
    return download ? `${about}. Fetches ${Math.round(download.bytes / 1e6)} MB, once` : about;
  }

  async function pick(flink: Flink): Promise<void> {
    workspace.choose({ flink });
    if (standings.of(flink)?.state === 'ready') return;
    try {
      await standings.start(flink);
      awaited = flink;
    } catch (error) {
      toast(messageOf(error), { tone: 'warning' });
    }
  }

  $effect(() => {
    if (open) void standings.refresh();
  });

  $effect(() => (awaited ? standings.follow() : undefined));

  $effect(() => {
    const flink = awaited;
    const now = flink ? standings.of(flink) : undefined;
    if (!flink || isUnderWay(now)) return;
    awaited = null;
    const action = { label: 'Try again', run: () => pick(flink) };
    // A run that was waiting fails with the same words.
    if (now?.problem && !workspace.running) toast(now.problem, { tone: 'danger', action });
  });
</script>

<div role="group" aria-label="Version of Flink">
  <Menu label={narrow.current ? chosen : versionLabel(chosen)} {items} bind:open />
  {#if awaited === chosen && standing}
    {const { download } = $derived(standing)}
    <span class="muted" role="status">
      <Spinner />
      {download ? `${Math.floor((download.arrived / download.bytes) * 100)}%` : 'Starting'}
    </span>
  {/if}
</div>

<style>
  div,
  span {
    display: flex;
    align-items: center;
    gap: var(--space-1);
  }

  @media (width < 28rem) {
    div {
      margin-inline: calc(-1 * var(--space-2));
    }
  }

  span {
    font-variant-numeric: tabular-nums;
  }
</style>
