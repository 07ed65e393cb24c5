import { RectilinearTree } from '@cellwright/graph';
import type { WireTree } from '@cellwright/kernel';
import { pinX, pinY, wireLoadLength } from '@cellwright/model';
import type { Design, Placement, WireLoad } from '@cellwright/model';

/** Kilohms and picofarads for each design unit of wire. */
export interface WireConstants {
  readonly resistance: number;
  readonly capacitance: number;
}

/** The wire of one net at a time: a Steiner tree from its driver, and the Elmore delays along it. */
export class Wires {
  /** By node. Those below the net's degree are its pins, in order. */
  readonly delay: Float64Array;
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly parent: Int32Array;
  private readonly length: Float64Array;
  private readonly below: Float64Array;
  /** The nodes, each after its parent. */
  private readonly order: Int32Array;
  private nodes = 0;
  private readonly tree = new RectilinearTree();

  constructor(
    private readonly design: Design,
    private readonly drives: Uint8Array,
    readonly constants: WireConstants,
    private readonly wireLoad?: WireLoad,
  ) {
    const { pinStart } = design.nets;
    const size = 2 * pinStart.reduce((most, end, net) => Math.max(most, end - (pinStart[net - 1] ?? 0)), 1);
    [this.x, this.y, this.length, this.below, this.delay] = [0, 1, 2, 3, 4].map(() => new Float64Array(size));
    [this.parent, this.order] = [0, 1].map(() => new Int32Array(size));
  }

  /** Lays the net's tree. Pins without a position lie on one that has it. */
  lay(placement: Placement, net: number): void {
    const { design, x, y, parent, order, length } = this;
    const first = design.nets.pinStart[net];
    const count = design.nets.pinStart[net + 1] - first;
    let root = 0;
    let placed = -1;
    for (let node = count - 1; node >= 0; node--) {
      x[node] = pinX(design, placement, first + node);
      y[node] = pinY(design, placement, first + node);
      if (Number.isFinite(x[node] + y[node])) placed = node;
      if (this.drives[first + node]) root = node;
    }
    for (let node = 0; node < count; node++) {
      if (Number.isFinite(x[node] + y[node])) continue;
      x[node] = placed < 0 ? 0 : x[placed];
      y[node] = placed < 0 ? 0 : y[placed];
    }
    if (count <= 3) this.star(root, count);
    else this.steiner(root, count);
    for (let at = 0; at < this.nodes; at++) {
      const node = order[at];
      length[node] = at === 0 ? 0 : Math.abs(x[node] - x[parent[node]]) + Math.abs(y[node] - y[parent[node]]);
    }
  }

  /** Fills `delay` for one transition, and returns all the capacitance that the driver sees. */
  elmore(net: number, pinLoad: Float64Array, transition: number): number {
    const { parent, order, length, below, delay, nodes } = this;
    const { resistance, capacitance } = this.constants;
    const first = this.design.nets.pinStart[net];
    const count = this.design.nets.pinStart[net + 1] - first;
    for (let node = 0; node < nodes; node++)
      below[node] = node < count ? pinLoad[2 * (first + node) + transition] : 0;
    for (let at = nodes - 1; at > 0; at--)
      below[parent[order[at]]] += below[order[at]] + capacitance * length[order[at]];
    delay[order[0]] = 0;
    for (let at = 1; at < nodes; at++) {
      const node = order[at];
      delay[node] =
        delay[parent[node]] + resistance * length[node] * (below[node] + (capacitance * length[node]) / 2);
    }
    return below[order[0]];
  }

  /** The same for a net that is not laid: no wire, or an equal share of the wire-load model's for each listener. */
  guess(net: number, pinLoad: Float64Array, transition: number): number {
    const { wireLoad, drives, delay } = this;
    const [first, end] = [this.design.nets.pinStart[net], this.design.nets.pinStart[net + 1]];
    let fanout = 0;
    for (let pin = first; pin < end; pin++) fanout += 1 - drives[pin];
    const branch = wireLoad && fanout > 0 ? wireLoadLength(wireLoad, fanout) / fanout : 0;
    const [resistance, capacitance] = [
      branch * (wireLoad?.resistance ?? 0),
      branch * (wireLoad?.capacitance ?? 0),
    ];
    let load = fanout * capacitance;
    for (let pin = first; pin < end; pin++) {
      load += pinLoad[2 * pin + transition];
      delay[pin - first] = drives[pin] ? 0 : resistance * (capacitance + pinLoad[2 * pin + transition]);
    }
    return load;
  }

  describe(): WireTree {
    const lengths = [...this.length.subarray(0, this.nodes)];
    return {
      parent: [...this.parent.subarray(0, this.nodes)],
      resistance: lengths.map((length) => length * this.constants.resistance),
      capacitance: lengths.map((length) => length * this.constants.capacitance),
    };
  }

  /** Up to three pins are best joined at their median. */
  private star(root: number, count: number): void {
    const { x, y, parent, order } = this;
    const hub = count === 3 ? 3 : root;
    this.nodes = Math.min(1, count);
    parent[(order[0] = root)] = -1;
    if (count === 3) {
      x[hub] = Math.max(Math.min(x[0], x[1]), Math.min(Math.max(x[0], x[1]), x[2]));
      y[hub] = Math.max(Math.min(y[0], y[1]), Math.min(Math.max(y[0], y[1]), y[2]));
      parent[(order[this.nodes++] = hub)] = root;
    }
    for (let node = 0; node < count; node++) if (node !== root) parent[(order[this.nodes++] = node)] = hub;
  }

  /** The tree builder roots its tree at point 0, so the driver changes places with that. */
  private steiner(root: number, count: number): void {
    const { x, y, parent, order, tree } = this;
    const own = (node: number): number => (node === 0 ? root : node === root ? 0 : node);
    [x[0], x[root], y[0], y[root]] = [x[root], x[0], y[root], y[0]];
    tree.steiner(x, y, count);
    this.nodes = tree.nodeCount;
    for (let node = 0; node < this.nodes; node++) {
      x[own(node)] = tree.x[node];
      y[own(node)] = tree.y[node];
      parent[own(node)] = own(tree.parent[node]);
      order[node] = own(tree.order[node]);
    }
  }
}
