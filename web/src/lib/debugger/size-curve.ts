/** More points than this would not show on a curve so small. */
const POINTS = 120;

/**
 * A staircase through the sizes after each step, in a box one unit wide and high, from the empty
 * start. Where steps share a point, it keeps their highest, so that no peak is lost.
 */
export function staircase(sizes: readonly number[]): { path: string; peak: number } {
  const peak = sizes.reduce((most, size) => Math.max(most, size), 0);
  const share = Math.ceil(sizes.length / POINTS);
  let path = 'M0 1';
  for (let from = 0; from < sizes.length; from += share) {
    const size = Math.max(...sizes.slice(from, from + share));
    const x = Math.min(from + share / 2, sizes.length) / sizes.length;
    path += `H${x.toFixed(4)}V${(1 - size / (peak || 1)).toFixed(4)}`;
  }
  return { path: `${path}H1`, peak };
}
