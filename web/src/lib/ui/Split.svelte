<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import { readStored, writeStored } from './storage';

  interface Props {
    direction: 'row' | 'column';
    /** Names the divider. */
    label: string;
    /** The first pane's share, from 0 to 1. */
    initial?: number;
    storageKey?: string | undefined;
    /** Hides the first pane, which keeps its state. */
    collapsed?: boolean;
    first: Snippet;
    second: Snippet;
  }

  let {
    direction,
    label,
    initial = 0.5,
    storageKey,
    collapsed = false,
    first,
    second,
  }: Props = $props();

  const SMALLEST_SHARE = 0.1;
  const KEY_STEPS: Record<string, number> = {
    ArrowLeft: -0.03,
    ArrowUp: -0.03,
    ArrowRight: 0.03,
    ArrowDown: 0.03,
    Home: -1,
    End: 1,
  };

  let split: HTMLElement;
  let chosen = $state<number | null>(null);
  let dragging = $state(false);
  const share = $derived(chosen ?? initial);

  onMount(() => {
    if (storageKey) chosen = readStored<number>(`split:${storageKey}`);
  });

  function resize(wanted: number): void {
    chosen = Math.min(Math.max(wanted, SMALLEST_SHARE), 1 - SMALLEST_SHARE);
    if (storageKey) writeStored(`split:${storageKey}`, chosen);
  }

  function drag({ clientX, clientY }: PointerEvent): void {
    if (!dragging) return;
    const { left, top, width, height } = split.getBoundingClientRect();
    resize(direction === 'row' ? (clientX - left) / width : (clientY - top) / height);
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    resize(share + step);
  }
</script>

<div class={['split', direction]} bind:this={split}>
  <div class="pane first" hidden={collapsed} style:flex-grow={share * 100}>{@render first()}</div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (a separator that takes focus is a control) -->
  <div
    class={['divider', { dragging }]}
    hidden={collapsed}
    role="separator"
    tabindex="0"
    aria-label={label}
    aria-orientation={direction === 'row' ? 'vertical' : 'horizontal'}
    aria-valuenow={Math.round(share * 100)}
    onpointerdown={(event) => {
      event.preventDefault();
      event.currentTarget.setPointerCapture(event.pointerId);
      dragging = true;
    }}
    onpointermove={drag}
    onlostpointercapture={() => (dragging = false)}
    ondblclick={() => resize(initial)}
    {onkeydown}
  ></div>
  <div class="pane second" style:flex-grow={(1 - share) * 100}>{@render second()}</div>
</div>

<style>
  .split,
  .pane {
    display: flex;
    flex: 1 1 0;
    min-width: 0;
    min-height: 0;
  }

  .split {
    height: 100%;
  }

  .column,
  .pane {
    flex-direction: column;
  }

  .pane {
    overflow: clip;
  }

  .divider {
    position: relative;
    z-index: 5;
    flex: 0 0 1px;
    background: var(--border);
    outline: none;
    cursor: col-resize;
    touch-action: none;
  }

  .column > .divider {
    cursor: row-resize;
  }

  .divider::after {
    content: '';
    position: absolute;
    inset: 0 -4px;
  }

  .column > .divider::after {
    inset: -4px 0;
  }

  .divider:hover,
  .divider:focus-visible,
  .dragging {
    background: var(--accent-text);
    box-shadow: 0 0 0 1px var(--accent-text);
  }
</style>
