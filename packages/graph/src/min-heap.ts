/** With `newest`, an item rises past those of equal key, so that a search among equals goes deep and not wide. */
export type Ties = 'oldest' | 'newest';

/** A binary heap of whole numbers, the one of least key first. An item may be in it more than once. */
export class MinHeap {
  size = 0;
  private items = new Int32Array(256);
  private keys = new Float64Array(256);

  private readonly passesEquals: boolean;

  constructor(ties: Ties = 'oldest') {
    this.passesEquals = ties === 'newest';
  }

  clear(): void {
    this.size = 0;
  }

  push(item: number, key: number): void {
    if (this.size === this.items.length) this.grow();
    const { items, keys } = this;
    let at = this.size++;
    for (let parent = (at - 1) >> 1; at > 0; at = parent, parent = (at - 1) >> 1) {
      if (this.passesEquals ? keys[parent] < key : keys[parent] <= key) break;
      items[at] = items[parent];
      keys[at] = keys[parent];
    }
    items[at] = item;
    keys[at] = key;
  }

  pop(): number {
    const { items, keys } = this;
    const least = items[0];
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      items[at] = items[child];
      keys[at] = keys[child];
    }
    items[at] = items[last];
    keys[at] = keys[last];
    return least;
  }

  private grow(): void {
    const [items, keys] = [new Int32Array(2 * this.size), new Float64Array(2 * this.size)];
    items.set(this.items);
    keys.set(this.keys);
    [this.items, this.keys] = [items, keys];
  }
}
