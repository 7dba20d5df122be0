<!-- Below the results: why the query is silent, the stepper, and the ways to send it events. -->
<script lang="ts">
  import Send from '@lucide/svelte/icons/send-horizontal';
  import { neededInput } from '@streamfiddle/insight/timeline';
  import type { RunInput } from '@streamfiddle/core/trace';
  import { messageOf } from '$lib/api/client';
  import KeepAsData from '$lib/data/KeepAsData.svelte';
  import { inspectionOf } from '$lib/debugger/inspection.svelte';
  import TrailButtons from '$lib/debugger/TrailButtons.svelte';
  import Button from '$lib/ui/Button.svelte';
  import { count } from '$lib/ui/format';
  import Popover from '$lib/ui/Popover.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import PassTime from './PassTime.svelte';
  import SendForm from './SendForm.svelte';
  import Stepper from './Stepper.svelte';
  import { openTrace } from './traced-run';
  import WaitingLine from './WaitingLine.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  let busy = $state(false);
  let showsAll = $state(false);

  const run = $derived(workspace.run?.state);
  const timeline = $derived(inspectionOf(workspace).timeline);
  const open = $derived(openTrace(workspace));
  const waiting = $derived(run && run.status !== 'failed' ? run.waiting : []);

  async function send(input: RunInput): Promise<void> {
    workspace.view.step = null;
    await workspace.run?.send(input);
  }

  async function sendOrReport(input: RunInput): Promise<void> {
    busy = true;
    try {
      await send(input);
    } catch (error) {
      toast(messageOf(error), { tone: 'danger' });
    } finally {
      busy = false;
    }
  }
</script>

{#if run && (waiting.length > 0 || timeline)}
  <div class="strip">
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
    <div
      class="reasons"
      role="status"
      aria-label="Why nothing is coming out"
      aria-live={open ? 'polite' : 'off'}
      tabindex={waiting.length > 0 ? 0 : undefined}
    >
      {#each showsAll ? waiting : waiting.slice(0, 1) as reason, index (index)}
        <WaitingLine
          waiting={reason}
          offer={open && neededInput(reason, open.inputs, open.steps)}
          ended={run.ended}
          {busy}
          send={sendOrReport}
          oneOfSeveral={waiting.length > 1}
        >
          {#if index === 0 && waiting.length > 1}
            <Button
              size="sm"
              variant="ghost"
              aria-expanded={showsAll}
              onclick={() => (showsAll = !showsAll)}
            >
              {count(waiting.length - 1, 'other reason')}
            </Button>
          {/if}
        </WaitingLine>
      {/each}
    </div>
    {#if timeline}
      <div class="bar">
        {#key workspace.run}<Stepper {workspace} {timeline} />{/key}
        <div class="actions">
          <TrailButtons {workspace} />
          <KeepAsData {workspace} />
          {#if open}
            {#if open.clock === 'manual'}
              <PassTime {busy} pass={(advanceMs) => void sendOrReport({ advanceMs })} />
            {/if}
            <Popover label="Send event" icon={Send} variant="default" size="sm" align="end">
              <SendForm
                trace={open}
                {timeline}
                waiting={waiting[0]}
                tables={run.tables}
                fiddle={workspace.ranFiddle}
                {send}
              />
            </Popover>
            <Button
              size="sm"
              disabled={busy}
              title="Ends every table, which closes every window"
              onclick={() => sendOrReport({ end: true })}
            >
              End input
            </Button>
          {/if}
        </div>
      </div>
    {/if}
  </div>
{/if}

<style>
  .strip {
    flex: none;
    border-top: 1px solid var(--border);
    container: strip / inline-size;
  }

  .reasons {
    max-height: min(22vh, 9rem);
    overflow: auto;
  }

  .bar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 clamp(var(--space-2), 2cqw, var(--space-4));
    padding: var(--space-1) var(--space-3) var(--space-1) var(--space-2);
    background: var(--bg-subtle);
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    justify-content: flex-end;
    gap: var(--space-1) 0.375rem;
    margin-left: auto;
  }
</style>
