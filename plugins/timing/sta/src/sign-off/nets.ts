import {
  LATE,
  NetUse,
  orientedX,
  orientedY,
  pinX,
  pinY,
  QUARTER_TURN,
  wireLoadLength,
} from '@cellwright/model';
import type { Parasitics, RcTree, Side, Transition, WireFigures, WireLoad } from '@cellwright/model';
import type { Circuit } from '../graph/circuit.js';
import { SteinerWire } from '../steiner-wire.js';

export interface WireSources {
  /** Whether wires are estimated from where the cells are. If not, there are none, or else those of `wireLoad`. */
  readonly placed: boolean;
  readonly figures: WireFigures;
  readonly parasitics?: Parasitics;
  readonly wireLoad?: WireLoad;
}

/** The wires and the loads of nets. A net's tree is a new object whenever its wire or its pins have changed. */
export class Nets {
  private readonly trees = new Map<number, RcTree>();
  private readonly idealTrees = new Map<number, RcTree>();
  private readonly steiner = new SteinerWire();

  constructor(
    private readonly circuit: Circuit,
    readonly sources: WireSources,
  ) {}

  /** Returns whether the net's timing may change, which that of an ideal clock does not for a move. */
  forget(net: number, onlyMoved: boolean, ideal: boolean): boolean {
    if (onlyMoved && !this.sources.placed) return false;
    this.trees.delete(net);
    if (onlyMoved && ideal && !this.sources.parasitics) return false;
    this.idealTrees.delete(net);
    return true;
  }

  /** An ideal clock's net has no wire but one that was extracted: its tree is yet to be built. */
  tree(net: number, ideal = false): RcTree {
    const trees = ideal ? this.idealTrees : this.trees;
    let tree = trees.get(net);
    if (!tree) {
      const given = this.circuit.settings.find('wire-load', { net });
      if (given !== undefined) tree = this.star(net, given);
      tree ??= this.extracted(net);
      tree ??= ideal ? this.star(net, 0) : this.sources.placed ? this.estimate(net) : this.guess(net);
      trees.set(net, tree);
    }
    return tree;
  }

  isExtracted(net: number): boolean {
    return this.extracted(net) !== undefined;
  }

  pinCapacitance(pin: number, corner: number, side: Side, transition: Transition): number {
    const vertex = this.circuit.at(pin);
    const model = vertex?.models[corner];
    if (model) return ((side !== LATE && model.leastCapacitance) || model.capacitance)[transition];
    return (vertex && this.circuit.settings.ports(side).get(vertex.cell)?.load[transition]) ?? 0;
  }

  private extracted(net: number): RcTree | undefined {
    const tree = this.sources.parasitics?.nets[net];
    if (!tree) return undefined;
    const { editor } = this.circuit;
    const { design, placement } = editor;
    const pins = editor.pinsOfNet(net);
    const first = design.nets.pinStart[net];
    const unmoved = (pin: number, node: number): boolean =>
      pin === first + node &&
      Object.is(this.x(pin), pinX(design, placement, pin)) &&
      Object.is(this.y(pin), pinY(design, placement, pin));
    return pins.length === design.nets.pinStart[net + 1] - first && pins.every(unmoved)
      ? { ...tree }
      : undefined;
  }

  private estimate(net: number): RcTree {
    const { steiner, circuit } = this;
    const { editor } = circuit;
    const pins = editor.pinsOfNet(net);
    steiner.reserve(pins.length);
    pins.forEach((pin, node) => {
      steiner.x[node] = this.x(pin);
      steiner.y[node] = this.y(pin);
    });
    steiner.lay(pins.length, this.driverNode(pins));
    const { figures } = this.sources;
    const figure = pins.length > 0 && editor.net(net).use === NetUse.Clock ? figures.clock : figures.signal;
    const parent: number[] = [];
    const resistance: number[] = [];
    const capacitance: number[] = [];
    for (let node = 0; node < steiner.nodes; node++) {
      const microns = steiner.length[node] / editor.design.units.scale;
      parent.push(steiner.parent[node]);
      resistance.push(figure.resistance * microns);
      capacitance.push((figure.capacitance * microns) / 2);
    }
    for (let node = 0; node < steiner.nodes; node++)
      if (parent[node] >= 0)
        capacitance[parent[node]] +=
          (figure.capacitance * steiner.length[node]) / editor.design.units.scale / 2;
    return { parent, resistance, capacitance, couplings: [] };
  }

  /** Each listener has an equal share of the wire-load model's wire. */
  private guess(net: number): RcTree {
    const { wireLoad } = this.sources;
    const bare = this.star(net, 0);
    const fanout = bare.parent.length - 1;
    if (!wireLoad || fanout < 1) return bare;
    const branch = wireLoadLength(wireLoad, fanout) / fanout;
    const each = (perLength: number): number[] =>
      bare.parent.map((above) => (above < 0 ? 0 : branch * perLength));
    return { ...bare, resistance: each(wireLoad.resistance), capacitance: each(wireLoad.capacitance) };
  }

  /** A wire without resistance. */
  private star(net: number, capacitance: number): RcTree {
    const pins = this.circuit.editor.pinsOfNet(net);
    const root = this.driverNode(pins);
    return {
      parent: pins.map((_, node) => (node === root ? -1 : root)),
      resistance: pins.map(() => 0),
      capacitance: pins.map((_, node) => (node === root ? capacitance : 0)),
      couplings: [],
    };
  }

  private driverNode(pins: readonly number[]): number {
    return Math.max(
      0,
      pins.findIndex((pin) => this.circuit.vertices[2 * pin]),
    );
  }

  private x(pin: number): number {
    const { cell, dx, dy } = this.circuit.editor.pin(pin);
    const { x, width, height, orientation } = this.circuit.editor.cell(cell);
    return x + (orientation & QUARTER_TURN ? height : width) / 2 + orientedX(orientation, dx, dy);
  }

  private y(pin: number): number {
    const { cell, dx, dy } = this.circuit.editor.pin(pin);
    const { y, width, height, orientation } = this.circuit.editor.cell(cell);
    return y + (orientation & QUARTER_TURN ? width : height) / 2 + orientedY(orientation, dx, dy);
  }
}
