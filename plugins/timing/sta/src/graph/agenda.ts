import type { TimingGraph } from './graph.js';
import type { Vertex } from './vertex.js';

/** Each round carries a change once more along the edges that feed back, as round a ring of open latches. */
const MOST_ROUNDS = 2000;

/** The vertices that a pass has yet to visit. It gives them up by level: forwards, or else backwards. */
export class Agenda {
  /** Whether it once gave up, with changes still going round a loop. */
  unsettled = false;
  private readonly listed: boolean[] = [];
  private readonly buckets: number[][] = [];
  /** Those that wait for the next round. Their levels may change before it starts. */
  private waiting: number[] = [];
  /** The rank that is being visited, and the last that has a vertex. */
  private rank = Infinity;
  private last = -1;

  constructor(
    private readonly graph: TimingGraph,
    private readonly backwards = false,
  ) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  add(id: number): void {
    extend(this.listed, id + 1, false);
    if (this.listed[id]) return;
    this.listed[id] = true;
    if (this.rank === Infinity || this.rankOf(id) <= this.rank) this.waiting.push(id);
    else this.file(id);
  }

  /** Visits until nothing is left. The vertex is undefined if it is gone. */
  drain(visit: (id: number, vertex: Vertex | undefined) => void): void {
    const { buckets, listed } = this;
    const { vertices } = this.graph.circuit;
    for (let round = 0; round < MOST_ROUNDS && !this.isEmpty; round++) {
      let first = Infinity;
      this.last = -1;
      for (const id of this.waiting) first = Math.min(first, this.file(id));
      this.waiting = [];
      for (this.rank = first; this.rank <= this.last; this.rank++) {
        const bucket = buckets[this.rank];
        if (bucket.length === 0) continue;
        for (const id of bucket) {
          listed[id] = false;
          visit(id, vertices[id]);
        }
        bucket.length = 0;
      }
      this.rank = Infinity;
    }
    if (this.isEmpty) return;
    this.unsettled = true;
    for (const id of this.waiting.splice(0)) listed[id] = false;
  }

  private rankOf(id: number): number {
    const level = this.graph.circuit.vertices[id]?.level ?? 0;
    return this.backwards ? this.graph.levels.highest - level : level;
  }

  private file(id: number): number {
    const rank = this.rankOf(id);
    while (this.buckets.length <= rank) this.buckets.push([]);
    this.buckets[rank].push(id);
    if (rank > this.last) this.last = rank;
    return rank;
  }
}

/** Lengthens an array without leaving holes, which would make it slow. */
export function extend<Item>(array: Item[], length: number, filler: Item): void {
  while (array.length < length) array.push(filler);
}
