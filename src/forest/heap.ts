/** A binary heap that gives its items up in the order of a comparison. */
export class Heap<T> {
  constructor(
    private readonly items: T[],
    private readonly compare: (one: T, other: T) => number,
  ) {
    for (let place = (items.length >> 1) - 1; place >= 0; place--) this.sink(place, items[place]);
  }

  push(item: T): void {
    const { items } = this;
    let place = items.length;
    for (; place > 0 && this.compare(item, items[(place - 1) >> 1]) < 0; place = (place - 1) >> 1) {
      items[place] = items[(place - 1) >> 1];
    }
    items[place] = item;
  }

  pop(): T | undefined {
    const first = this.items[0];
    const last = this.items.pop();
    if (this.items.length > 0) this.sink(0, last as T);
    return first;
  }

  private sink(start: number, item: T): void {
    const { items } = this;
    let place = start;
    for (let child = 2 * place + 1; child < items.length; child = 2 * place + 1) {
      if (child + 1 < items.length && this.compare(items[child + 1], items[child]) < 0) child++;
      if (this.compare(item, items[child]) <= 0) break;
      items[place] = items[child];
      place = child;
    }
    items[place] = item;
  }
}
