import { MinHeap } from './min-heap.js';
import type { Ties } from './min-heap.js';

/** The books of A* on numbered nodes. The caller takes each node from `next`, and says what it can `reach` from there. */
export class PathSearch {
  /** By node: the cost of the best path to it, and that path's last step, in whatever terms the caller gave it. */
  readonly cost: Float64Array;
  readonly step: Int32Array;
  /** By node: the last search that reached it, and the last that settled it. */
  private readonly reachedIn: Int32Array;
  private readonly settledIn: Int32Array;
  private readonly open: MinHeap;
  private search = 0;

  constructor(nodes: number, ties?: Ties) {
    this.cost = new Float64Array(nodes);
    this.step = new Int32Array(nodes);
    this.reachedIn = new Int32Array(nodes);
    this.settledIn = new Int32Array(nodes);
    this.open = new MinHeap(ties);
  }

  /** Forgets the last search, in constant time. */
  start(): void {
    this.search++;
    this.open.clear();
  }

  /** Offers a path to a node. `estimate` is its cost plus what is thought to be left to the goal. */
  reach(node: number, step: number, cost: number, estimate: number): void {
    if (this.reachedIn[node] === this.search && (this.cost[node] <= cost || this.isSettled(node))) return;
    this.reachedIn[node] = this.search;
    this.cost[node] = cost;
    this.step[node] = step;
    this.open.push(node, estimate);
  }

  isSettled(node: number): boolean {
    return this.settledIn[node] === this.search;
  }

  /** Settles the most promising node and returns it, or -1 if none is left. */
  next(): number {
    while (this.open.size > 0) {
      const node = this.open.pop();
      if (this.isSettled(node)) continue;
      this.settledIn[node] = this.search;
      return node;
    }
    return -1;
  }
}
