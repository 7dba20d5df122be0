/** The first index from `from` on whose item passes, where all later ones pass too. Else `until`. */
export function firstWhere<Item>(
  items: readonly Item[],
  passes: (item: Item) => boolean,
  from = 0,
  until = items.length,
): number {
  let [low, high] = [from, until];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const item = items[middle];
    if (item === undefined || passes(item)) high = middle;
    else low = middle + 1;
  }
  return low;
}
