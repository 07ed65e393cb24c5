import { isPin, Plane } from './problem.js';
import type { End, GridPoint } from './problem.js';

const PLANES = 3;
/** The prices of a step along a track, of one across, of a via, and of a node that the net has already. */
const [TRUNK, BRANCH, VIA, SHARED] = [0.3, 1, 1, 0.02];
/** How many columns a wire may run beyond its ends. */
const OVERSHOOT = 4;

/** A channel of a given height, on which wires may overlap at a price. A node is a column, a level and a plane. */
export class TrackGrid {
  /** By node, how many nets are on it, and how much it has been fought over. */
  readonly users: Int16Array;
  readonly history: Float32Array;
  /** What another net's node costs, in steps. */
  crowding = 1;
  /** How many nodes the searches have looked at. */
  work = 0;
  /** By node, how many wires of the net in hand are on it. */
  private readonly own: Int16Array;
  private readonly price: Float64Array;
  private readonly cost: Float64Array;
  private readonly previous: Int32Array;
  private readonly stride: number;

  constructor(
    readonly columns: number,
    readonly tracks: number,
    private readonly trunkLayers: number,
  ) {
    this.stride = (tracks + 2) * PLANES;
    const nodes = columns * this.stride;
    [this.users, this.own] = [new Int16Array(nodes), new Int16Array(nodes)];
    [this.price, this.cost] = [new Float64Array(nodes), new Float64Array(nodes)];
    [this.history, this.previous] = [new Float32Array(nodes), new Int32Array(nodes)];
  }

  /** Every node from one corner of a path to the next. */
  nodesOf(path: readonly GridPoint[]): number[] {
    const corners = path.map(({ column, level, plane }) => column * this.stride + level * PLANES + plane);
    const nodes = corners.slice(0, 1);
    for (let at = 1; at < path.length; at++) {
      const [a, b] = [path[at - 1], path[at]];
      const step =
        Math.sign(b.column - a.column) * this.stride +
        Math.sign(b.level - a.level) * PLANES +
        Math.sign(b.plane - a.plane);
      for (let node = corners[at - 1]; node !== corners[at];) nodes.push((node += step));
    }
    return nodes;
  }

  cornersOf(nodes: readonly number[]): GridPoint[] {
    return nodes
      .filter((node, at) => node - nodes[at - 1] !== nodes[at + 1] - node)
      .map((node) => ({
        column: Math.floor(node / this.stride),
        level: Math.floor((node % this.stride) / PLANES),
        plane: node % PLANES,
      }));
  }

  /** Takes a wire in hand, or with -1 lets it go. The net stays on the grid. */
  hold(nodes: readonly number[], change: 1 | -1): void {
    for (const node of nodes) this.own[node] += change;
  }

  /** Adds a wire to the net in hand, or takes it off. */
  add(nodes: readonly number[]): void {
    for (const node of nodes) if (this.own[node]++ === 0) this.users[node]++;
  }

  remove(nodes: readonly number[]): void {
    for (const node of nodes) if (--this.own[node] === 0) this.users[node]--;
  }

  /** Whether a net other than the one in hand is on the node. */
  isForeign(node: number): boolean {
    return this.users[node] > Math.sign(this.own[node]);
  }

  /** The node in front of a pin, which only the pin's net can ever have. */
  doorOf({ column, edge }: End): number {
    return column * this.stride + (edge === 'top' ? this.tracks : 1) * PLANES + Plane.Branch;
  }

  /**
   * The cheapest wire between two ends for the net in hand. A channel is so narrow that no queue is needed: costs
   * are swept column by column, to the left of the first end, then right past the second, then back to it.
   */
  search(from: End, to: End): number[] {
    const { cost, previous, stride } = this;
    const [first, last] = [
      Math.max(0, from.column - OVERSHOOT),
      Math.min(this.columns - 1, to.column + OVERSHOOT),
    ];
    this.setPrices(first * stride, (last + 1) * stride);
    for (const node of this.nodesAt(from)) {
      cost[node] = this.price[node];
      previous[node] = -1;
    }
    this.settle(from.column, 0);
    for (let column = from.column - 1; column >= first; column--) this.settle(column, stride);
    for (let column = first + 1; column <= last; column++) this.settle(column, -stride);
    for (let column = last - 1; column >= to.column; column--) this.settle(column, stride);

    const nodes = [this.nodesAt(to).reduce((best, node) => (cost[node] < cost[best] ? node : best))];
    for (let node = previous[nodes[0]]; node >= 0; node = previous[node]) nodes.push(node);
    const pin = (end: End): number[] =>
      isPin(end) ? [this.doorOf(end) + (end.edge === 'top' ? PLANES : -PLANES)] : [];
    return [...pin(from), ...nodes.reverse(), ...pin(to)];
  }

  private nodesAt(end: End): number[] {
    if (isPin(end)) return [this.doorOf(end)];
    return Array.from(
      { length: this.tracks },
      (_, track) => end.column * this.stride + (track + 1) * PLANES + Plane.Lower,
    );
  }

  private setPrices(start: number, end: number): void {
    const { price, own, users, history, crowding } = this;
    this.cost.fill(Infinity, start, end);
    this.work += end - start;
    for (let plane = 0; plane <= this.trunkLayers; plane++) {
      const base = plane === Plane.Branch ? BRANCH : TRUNK;
      for (let node = start + plane; node < end; node += PLANES)
        price[node] =
          own[node] > 0 && users[node] === 1 ? SHARED : (base + history[node]) * (1 + crowding * users[node]);
    }
  }

  /** Brings costs into a column from the neighbour `offset` nodes away, and spreads them up and down it. */
  private settle(column: number, offset: number): void {
    const { cost, previous, price, trunkLayers } = this;
    const bottom = column * this.stride + PLANES + Plane.Branch;
    const top = bottom + (this.tracks - 1) * PLANES;
    for (let branch = bottom; branch <= top; branch += PLANES) {
      let best = branch > bottom ? cost[branch - PLANES] : Infinity;
      let source = branch - PLANES;
      for (let trunk = branch - 1; trunk < branch + trunkLayers; trunk += 2) {
        const along = cost[trunk + offset] + price[trunk];
        if (along < cost[trunk]) {
          cost[trunk] = along;
          previous[trunk] = trunk + offset;
        }
        if (cost[trunk] + VIA < best) {
          best = cost[trunk] + VIA;
          source = trunk;
        }
      }
      if (best + price[branch] < cost[branch]) {
        cost[branch] = best + price[branch];
        previous[branch] = source;
      }
    }
    for (let branch = top; branch >= bottom; branch -= PLANES) {
      if (branch < top && cost[branch + PLANES] + price[branch] < cost[branch]) {
        cost[branch] = cost[branch + PLANES] + price[branch];
        previous[branch] = branch + PLANES;
      }
      for (let trunk = branch - 1; trunk < branch + trunkLayers; trunk += 2) {
        if (cost[branch] + VIA + price[trunk] < cost[trunk]) {
          cost[trunk] = cost[branch] + VIA + price[trunk];
          previous[trunk] = branch;
        }
      }
    }
  }
}
