import type { WireTree } from '@cellwright/kernel';
import { pinX, pinY, wireLoadLength } from '@cellwright/model';
import type { Design, Placement, WireLoad } from '@cellwright/model';
import { SteinerWire } from '../steiner-wire.js';

/** Kilohms and picofarads for each design unit of wire. */
export interface WireConstants {
  readonly resistance: number;
  readonly capacitance: number;
}

/** The wire of one net at a time: a Steiner tree from its driver, and the Elmore delays along it. */
export class Wires {
  /** By node. Those below the net's degree are its pins, in order. */
  readonly delay: Float64Array;
  private readonly below: Float64Array;
  private readonly wire = new SteinerWire();

  constructor(
    private readonly design: Design,
    private readonly drives: Uint8Array,
    readonly constants: WireConstants,
    private readonly wireLoad?: WireLoad,
  ) {
    const { pinStart } = design.nets;
    const most = pinStart.reduce((so, end, net) => Math.max(so, end - (pinStart[net - 1] ?? 0)), 1);
    this.wire.reserve(most);
    this.below = new Float64Array(2 * most);
    this.delay = new Float64Array(2 * most);
  }

  lay(placement: Placement, net: number): void {
    const { design, wire } = this;
    const first = design.nets.pinStart[net];
    const count = design.nets.pinStart[net + 1] - first;
    let root = 0;
    for (let node = count - 1; node >= 0; node--) {
      wire.x[node] = pinX(design, placement, first + node);
      wire.y[node] = pinY(design, placement, first + node);
      if (this.drives[first + node]) root = node;
    }
    wire.lay(count, root);
  }

  /** Fills `delay` for one transition, and returns all the capacitance that the driver sees. */
  elmore(net: number, pinLoad: Float64Array, transition: number): number {
    const { below, delay } = this;
    const { parent, order, length, nodes } = this.wire;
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
    const { parent, length, nodes } = this.wire;
    const lengths = [...length.subarray(0, nodes)];
    return {
      parent: [...parent.subarray(0, nodes)],
      resistance: lengths.map((length) => length * this.constants.resistance),
      capacitance: lengths.map((length) => length * this.constants.capacitance),
    };
  }
}
