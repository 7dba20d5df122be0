/** Lists by name, each in the order in which its items came. */
export class Shelves<Item> {
  readonly #lists = new Map<string, Item[]>();

  get(name: string): readonly Item[] {
    return this.#lists.get(name) ?? [];
  }

  add(name: string, item: Item): void {
    const list = this.#lists.get(name);
    if (list) list.push(item);
    else this.#lists.set(name, [item]);
  }

  remove(name: string, item: Item): void {
    const list = this.#lists.get(name) ?? [];
    const at = list.lastIndexOf(item);
    if (at >= 0) list.splice(at, 1);
    if (list.length === 0) this.#lists.delete(name);
  }

  /** Removes the items that match, and gives them. */
  take(name: string, matches: (item: Item) => boolean = () => true): Item[] {
    const [taken, kept]: [Item[], Item[]] = [[], []];
    for (const item of this.get(name)) (matches(item) ? taken : kept).push(item);
    if (kept.length > 0) this.#lists.set(name, kept);
    else this.#lists.delete(name);
    return taken;
  }

  lists(): (readonly Item[])[] {
    return [...this.#lists.values()];
  }
}
