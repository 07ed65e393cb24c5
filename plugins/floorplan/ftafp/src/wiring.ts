import { orientedX, orientedY } from '@cellwright/model';
import type { Boxes } from '@cellwright/model';
import type { Problem } from './problem.js';
import type { Tree } from './tree.js';

/** Lists of numbers with weights, in which equal lists are merged. */
export class WeightedSets {
  private readonly sets = new Map<string, { members: number[]; weight: number }>();

  add(members: readonly number[], weight: number): void {
    const sorted = members.toSorted((a, b) => a - b);
    const key = sorted.join();
    this.sets.set(key, { members: sorted, weight: weight + (this.sets.get(key)?.weight ?? 0) });
  }

  /** Every two of the members, as a set of their own. */
  addPairs(members: readonly number[], weight: number): void {
    members.forEach((a, at) => members.slice(0, at).forEach((b) => this.add([a, b], weight)));
  }

  /** Set s has the members from `start[s]` up to `start[s + 1]`. */
  flatten(): FlatSets {
    const sets = [...this.sets.values()];
    const start = new Int32Array(sets.length + 1);
    sets.forEach(({ members }, set) => (start[set + 1] = start[set] + members.length));
    const members = Int32Array.from(sets.flatMap((set) => set.members));
    return { start, members, weight: Float64Array.from(sets, (set) => set.weight) };
  }
}

export interface FlatSets {
  readonly start: Int32Array;
  readonly members: Int32Array;
  readonly weight: Float64Array;
}

/** Weighted HPWL over points: first the blocks' centres, then the pins that are off centre, then those that are fixed. */
export class Wiring {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The block of each point that moves. */
  readonly blockOf: Int32Array;
  /** The box round three points is half the sum of their distances, so only larger nets need minima and maxima. */
  readonly pairs: FlatSets;
  readonly larger: FlatSets;
  private readonly offCentre: Problem['nets'][number]['pins'];

  constructor(private readonly problem: Problem) {
    const { blocks, nets } = problem;
    this.offCentre = nets.flatMap(({ pins }) => pins.filter(({ u, v }) => u !== 0 || v !== 0));
    this.blockOf = Int32Array.from([...blocks.keys(), ...this.offCentre.map(({ block }) => block)]);
    const fixed = nets.flatMap((net) => net.fixed);
    [this.x, this.y] = [0, 1].map(() => new Float64Array(this.blockOf.length + fixed.length));
    this.x.set(
      fixed.map(({ x }) => x),
      this.blockOf.length,
    );
    this.y.set(
      fixed.map(({ y }) => y),
      this.blockOf.length,
    );

    const [pairs, larger] = [new WeightedSets(), new WeightedSets()];
    let [nextPin, nextFixed] = [blocks.length, this.blockOf.length];
    for (const net of nets) {
      const points = [
        ...net.pins.map(({ block, u, v }) => (u !== 0 || v !== 0 ? nextPin++ : block)),
        ...net.fixed.map(() => nextFixed++),
      ];
      if (points.length > 3) larger.add(points, net.weight);
      else pairs.addPairs(points, net.weight / (points.length - 1));
    }
    [this.pairs, this.larger] = [pairs.flatten(), larger.flatten()];
  }

  /** Also leaves the points where this floorplan puts them. */
  length(tree: Tree, boxes: Boxes): number {
    const { x, y } = this;
    const { x0, y0, x1, y1 } = boxes;
    for (let block = 0; block < tree.size; block++) {
      x[block] = (x0[block] + x1[block]) / 2;
      y[block] = (y0[block] + y1[block]) / 2;
    }
    if (this.offCentre.length > 0) this.placePins(tree);
    const { members, weight } = this.pairs;
    let total = 0;
    for (let pair = 0; pair < weight.length; pair++) {
      const a = members[2 * pair];
      const b = members[2 * pair + 1];
      total += weight[pair] * (Math.abs(x[a] - x[b]) + Math.abs(y[a] - y[b]));
    }
    return total + this.largerLength();
  }

  private placePins({ size, width, height, orientation }: Tree): void {
    const { x, y, offCentre } = this;
    const { mirror } = this.problem;
    for (let pin = 0; pin < offCentre.length; pin++) {
      const { block, u, v } = offCentre[pin];
      x[size + pin] = x[block] + width[block] * orientedX(orientation[block] ^ mirror, u, v);
      y[size + pin] = y[block] + height[block] * orientedY(orientation[block] ^ mirror, u, v);
    }
  }

  private largerLength(): number {
    const { x, y } = this;
    const { start, members, weight } = this.larger;
    let total = 0;
    for (let net = 0; net < weight.length; net++) {
      let left = x[members[start[net]]];
      let bottom = y[members[start[net]]];
      let right = left;
      let top = bottom;
      for (let at = start[net] + 1; at < start[net + 1]; at++) {
        const point = members[at];
        if (x[point] < left) left = x[point];
        if (x[point] > right) right = x[point];
        if (y[point] < bottom) bottom = y[point];
        if (y[point] > top) top = y[point];
      }
      total += weight[net] * (right - left + top - bottom);
    }
    return total;
  }
}
