/** A binary heap that gives the least item first. */
export class Heap<Item> {
  /** It takes over `items`, and orders them in linear time. */
  constructor(
    private readonly compare: (a: Item, b: Item) => number,
    private readonly items: Item[] = [],
  ) {
    for (let at = (items.length >> 1) - 1; at >= 0; at--) this.sink(at, items[at]);
  }

  get size(): number {
    return this.items.length;
  }

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && this.compare(item, items[(at - 1) >> 1]) < 0; at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = item;
  }

  pop(): Item | undefined {
    const { items } = this;
    const least = items.at(0);
    const last = items.pop() as Item;
    if (items.length > 0) this.sink(0, last);
    return least;
  }

  private sink(start: number, item: Item): void {
    const { items } = this;
    let at = start;
    for (let child = 2 * at + 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.compare(items[child + 1], items[child]) < 0) child++;
      if (this.compare(items[child], item) >= 0) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = item;
  }
}
