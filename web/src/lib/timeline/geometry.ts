import type { TimeScale } from '@streamfiddle/insight/timeline';

export function percent(fraction: number): string {
  return `${(fraction * 100).toFixed(3)}%`;
}

/** Where a watermark lies on the axis: before the first there is no past, and at the end all is. */
export function watermarkPosition(scale: TimeScale, watermark: number | null): number {
  if (watermark === null) return 0;
  return watermark === Infinity ? 1 : scale.position(watermark);
}

const LANE_COLOURS = ['--series-2', '--series-4', '--series-5', '--series-1', '--series-6'];

/** The watermark has a colour of its own, which no lane takes. */
export function laneColour(lane: number | null): string {
  return `var(${LANE_COLOURS[(lane ?? 0) % LANE_COLOURS.length] ?? '--text'})`;
}

/** About how wide a label is, in rem. */
export function labelWidth(text: string): number {
  return text.length * 0.43 + 0.5;
}
