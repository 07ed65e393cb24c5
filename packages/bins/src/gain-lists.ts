/** Gains beyond this many mean net weights, either way, count as that much. */
const REACH = 15;
const LEVELS = 2 * REACH + 1;

/**
 * Fiduccia and Mattheyses' buckets, for each bin and direction: the cells by falling gain, and of equal gains the one
 * that changed last first. An item is `4 * cell + direction`, and a queue `4 * bin + direction`.
 */
export class GainLists {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly bucket: Int32Array;

  constructor(
    cells: number,
    bins: number,
    private readonly unit: number,
  ) {
    this.head = new Int32Array(4 * bins * LEVELS).fill(-1);
    this.next = new Int32Array(4 * cells);
    this.previous = new Int32Array(4 * cells);
    this.bucket = new Int32Array(4 * cells).fill(-1);
  }

  set(item: number, queue: number, gain: number): void {
    const { head, next, previous, bucket } = this;
    if (bucket[item] >= 0) {
      if (previous[item] >= 0) next[previous[item]] = next[item];
      else head[bucket[item]] = next[item];
      if (next[item] >= 0) previous[next[item]] = previous[item];
    }
    const at = queue * LEVELS + REACH - Math.max(-REACH, Math.min(REACH, Math.round(gain / this.unit)));
    next[item] = head[at];
    previous[item] = -1;
    if (head[at] >= 0) previous[head[at]] = item;
    head[at] = item;
    bucket[item] = at;
  }

  /** The first item of the queue, or -1. */
  first(queue: number): number {
    return this.firstFrom(queue * LEVELS, (queue + 1) * LEVELS);
  }

  after(item: number): number {
    if (this.next[item] >= 0) return this.next[item];
    const at = this.bucket[item];
    return this.firstFrom(at + 1, at - (at % LEVELS) + LEVELS);
  }

  private firstFrom(from: number, end: number): number {
    for (let at = from; at < end; at++) if (this.head[at] >= 0) return this.head[at];
    return -1;
  }
}
