<!-- How much an operator holds over the run. A click goes to that step, as the slider does. -->
<script lang="ts">
  import { count } from '$lib/ui/format';
  import { staircase } from './size-curve';

  interface Props {
    /** After each step. */
    sizes: readonly number[];
    position: number;
    onmove: (position: number) => void;
  }

  let { sizes, position, onmove }: Props = $props();

  const { path, peak } = $derived(staircase(sizes));
  const at = $derived(Math.min(position, sizes.length));
  const label = $derived(`Size over the run: at most ${count(peak, 'row')}`);

  function follow({
    buttons,
    clientX,
    currentTarget,
  }: PointerEvent & { currentTarget: Element }): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    if (buttons === 1) onmove(Math.round(((clientX - left) / width) * sizes.length));
  }
</script>

<div role="img" aria-label={label} title={label} onpointerdown={follow} onpointermove={follow}>
  <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
    <path class="area" d="{path}V1Z" />
    <path class="line" d={path} />
  </svg>
  <span
    style:left="{(at / (sizes.length || 1)) * 100}%"
    style:bottom="{((sizes[at - 1] ?? 0) / (peak || 1)) * 100}%"
  ></span>
</div>

<style>
  div {
    position: relative;
    flex: none;
    width: 7rem;
    height: 1.25rem;
    margin-inline: 0.25rem;
    cursor: ew-resize;
    touch-action: pan-y;
  }

  svg {
    display: block;
    width: 100%;
    height: 100%;
    overflow: visible;
  }

  .area {
    fill: color-mix(in srgb, var(--series-1) 14%, transparent);
  }

  .line {
    fill: none;
    stroke: var(--series-1);
    stroke-width: 1.5;
    stroke-linejoin: round;
    vector-effect: non-scaling-stroke;
  }

  span {
    position: absolute;
    width: 0.5rem;
    height: 0.5rem;
    border: 1px solid var(--bg);
    border-radius: 50%;
    background: var(--series-1);
    translate: -50% 50%;
  }
</style>
