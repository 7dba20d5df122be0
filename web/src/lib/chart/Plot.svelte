<script lang="ts">
  import { formatEventTime } from '@streamfiddle/core/trace';
  import { untrack } from 'svelte';
  import uPlot from 'uplot';
  import 'uplot/dist/uPlot.min.css';
  import { appearance } from '$lib/shell/appearance.svelte';
  import type { ChartChoice, ChartData } from './series';

  let { data, kind, label }: { data: ChartData; kind: ChartChoice['kind']; label: string } =
    $props();

  /** The part of each x's width that its bars take. */
  const BAR_GROUP = 0.7;

  let width = $state(0);
  let height = $state(0);
  let plot = $state.raw<uPlot>();
  let pointed = $state<number | null>(null);

  const axis = $derived(data.axis);
  const seriesCount = $derived(data.series.length);
  const whole = $derived(
    data.series.every(({ ys }) => ys.every((y) => y === null || Number.isInteger(y))),
  );
  const bars = $derived(kind === 'bars');
  const aligned = $derived<uPlot.AlignedData>([data.xs, ...data.series.map(({ ys }) => ys)]);

  /** Leaves out the date that every label shares. */
  function shorten(text: string): string {
    const date = /^\d{4}-\d\d-\d\d /.exec(data.labels[0] ?? '')?.[0];
    const sameDay = date !== undefined && data.labels.at(-1)?.startsWith(date);
    return (sameDay ? text.replace(date, '') : text).replace(/(?<=:\d\d)\.0+$/, '');
  }

  function xLabel(value: number): string {
    if (axis === 'number') return String(value);
    return shorten(axis === 'time' ? formatEventTime(value * 1000) : (data.labels[value] ?? ''));
  }

  function barPaths(index: number): uPlot.Series.PathBuilder | undefined {
    const size = BAR_GROUP / seriesCount;
    return uPlot.paths.bars?.({
      disp: {
        x0: { unit: 1, values: () => data.xs.map((x) => x - BAR_GROUP / 2 + index * size) },
        size: { unit: 1, values: () => [size * 0.92] },
      },
    });
  }

  function options(element: HTMLElement): uPlot.Options {
    // A canvas cannot read a token, but an element that is coloured with it can.
    const colour = (token: string): string => {
      element.style.color = `var(${token})`;
      return getComputedStyle(element).color;
    };
    const { fontSize, fontFamily } = getComputedStyle(element);
    const em = parseFloat(fontSize);
    const line = { stroke: colour('--border'), width: 1 };
    const frame = {
      font: `${fontSize} ${fontFamily}`,
      stroke: colour('--text-muted'),
      ticks: { ...line, size: 4 },
    };
    const longestLabel = (): number =>
      Math.min(24, Math.max(...data.labels.map((text) => shorten(text).length)));
    return {
      width,
      height,
      padding: [em, 3 * em, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: !bars } },
      // Timestamps are drawn as Flink wrote them, whatever the reader's zone.
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), 'UTC'),
      scales: {
        x: {
          time: axis === 'time',
          range: (_, min, max) =>
            axis === 'category' || min === max ? [min - 0.5, max + 0.5] : [min, max],
        },
        y: {
          range: (_, min, max) =>
            uPlot.rangeNum(bars ? Math.min(0, min) : min, bars ? Math.max(0, max) : max, 0.1, true),
        },
      },
      axes: [
        {
          ...frame,
          size: 2.5 * em,
          grid: { show: false },
          space: () => (longestLabel() * 0.62 + 2) * em,
          values: (_, splits) => splits.map(xLabel),
          ...(axis === 'category' && { incrs: [1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000] }),
        },
        {
          ...frame,
          grid: line,
          filter: (_, splits) =>
            splits.map((value) => (whole && !Number.isInteger(value) ? null : value)),
          size: (_, values: (string | null)[] | null) =>
            (Math.max(2, ...(values ?? []).map((text) => text?.length ?? 0)) * 0.62 + 2) * em,
        },
      ],
      series: [
        {},
        ...data.series.map((_, index): uPlot.Series => {
          const stroke = colour(`--series-${index + 1}`);
          return bars
            ? { fill: stroke, width: 0, paths: barPaths(index), points: { show: false } }
            : { stroke, width: 2, spanGaps: true, points: { fill: stroke, size: 6 } };
        }),
      ],
      hooks: { setCursor: [({ cursor }) => (pointed = cursor.idx ?? null)] },
    };
  }

  function draw(element: HTMLElement): () => void {
    // These are fixed when a plot is made; data and size are not.
    void [axis, seriesCount, bars, appearance.dark];
    const made = untrack(() => new uPlot(options(element), aligned, element));
    plot = made;
    return () => made.destroy();
  }

  $effect(() => plot?.setData(aligned));
  $effect(() => plot?.setSize({ width, height }));
</script>

<div class="frame" bind:clientWidth={width} bind:clientHeight={height}>
  <div class="canvas" role="img" aria-label={label} {@attach draw}></div>
</div>
<div class="legend">
  {#each data.series as { name, texts }, index (name)}
    <span>
      <i style:background="var(--series-{index + 1})"></i>{name}
      <strong>
        {(pointed === null ? texts.findLast((text) => text !== null) : texts[pointed]) ?? '–'}
      </strong>
    </span>
  {/each}
  <span class="muted">{pointed === null ? 'last values' : `at ${data.labels[pointed] ?? ''}`}</span>
</div>

<style>
  .frame {
    position: relative;
    flex: 1;
    min-height: 6rem;
  }

  .canvas {
    position: absolute;
    inset: 0;
    overflow: hidden;
    font-size: var(--text-xs);
  }

  .canvas :global(.u-cursor-x) {
    border-color: var(--text-muted);
  }

  .legend {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-4);
    padding: 0 var(--space-4) var(--space-2);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
  }

  span {
    display: flex;
    align-items: center;
    gap: 0.375rem;
  }

  i {
    width: 0.625rem;
    height: 0.625rem;
    border-radius: 0.125rem;
  }
</style>
