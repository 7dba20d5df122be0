/** How many of these, which are in the order of their steps, belong to this step or an earlier one. */
export function countUpTo(items: readonly { step: number }[], step: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((items[middle]?.step ?? Infinity) <= step) low = middle + 1;
    else high = middle;
  }
  return low;
}
