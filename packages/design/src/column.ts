type Numbers = Float64Array | Int32Array | Uint8Array;

/** A typed array that grows as it is filled, so that nothing is allocated on the word of a file's header. */
export class Column<T extends Numbers> {
  length = 0;
  values: T;

  constructor(private readonly type: new (length: number) => T) {
    this.values = new type(64);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  /** Makes room in `values` for this many more. */
  reserve(more: number): void {
    if (this.length + more <= this.values.length) return;
    const larger = new this.type(Math.max(2 * this.values.length, this.length + more));
    larger.set(this.values);
    this.values = larger;
  }

  toArray(): T {
    return this.values.slice(0, this.length) as T;
  }
}

/** Items grouped by key: group k is `items[start[k]]` up to, not including, `items[start[k + 1]]`. */
export interface Groups {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** Counting sort of the indices of `keys`, each of which is in [0, groups). Ties keep their order. */
export function groupByKey(keys: Int32Array, groups: number): Groups {
  const start = new Int32Array(groups + 1);
  for (let item = 0; item < keys.length; item++) start[keys[item] + 1]++;
  for (let group = 0; group < groups; group++) start[group + 1] += start[group];
  const next = start.slice(0, groups);
  const items = new Int32Array(keys.length);
  for (let item = 0; item < keys.length; item++) items[next[keys[item]]++] = item;
  return { start, items };
}
