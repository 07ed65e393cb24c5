import { DisjointSets, masterPinName, netDegree, plainName } from '@cellwright/model';
import type { Coupling, Design, Parasitics, RcTree } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Emit, Source } from '@cellwright/text';
import { DIVIDER } from './parse.js';
import type { SpefNet } from './parse.js';

interface Tree extends RcTree {
  readonly capacitance: number[];
  readonly couplings: Coupling[];
}

/** What can be wrong with a net, as the end of a sentence. */
const FAULTS = {
  unknown: 'are not in the design, and are left out',
  different: 'have other pins than in the design; those that the file lacks get no delay from the wire',
  looped: 'have loops of resistors, of which the largest are left out',
  broken: 'are in pieces, which are timed as if they were joined',
};

/** Matches the nets of SPEF files to those of a design, and makes a tree of each. */
export class Assembly {
  private readonly trees: (Tree | undefined)[];
  private readonly pins = new Map<string, number>();
  private readonly nets: Map<string, number>;
  /** The nodes of the nets so far, and their capacitors to other nets, which may not have come yet. */
  private readonly nodes = new Map<string, readonly [net: number, node: number]>();
  private readonly coupled: { readonly node: string; readonly other: string; readonly value: number }[] = [];

  constructor(private readonly design: Design) {
    const { cells, nets, pins } = design;
    this.trees = nets.names.map(() => undefined);
    this.nets = new Map(nets.names.map((name, net) => [plainName(name), net]));
    for (let pin = 0; pin < pins.count; pin++) {
      const own = masterPinName(design, pin);
      this.pins.set(
        plainName(cells.names[pins.cell[pin]]) + (own === undefined ? '' : DIVIDER + plainName(own)),
        pin,
      );
    }
  }

  add(source: Source, nets: Iterable<SpefNet>, emit: Emit): void {
    const faults = new Map<keyof typeof FAULTS, { first: SpefNet; count: number }>();
    let matched = 0;
    for (const given of nets) {
      const note = (fault: keyof typeof FAULTS): unknown =>
        faults.set(fault, {
          first: faults.get(fault)?.first ?? given,
          count: (faults.get(fault)?.count ?? 0) + 1,
        });
      // A net may have several names in a netlist, so its pins tell best which it is.
      const pin = given.pins.map((name) => this.pins.get(name)).find((found) => found !== undefined);
      const net = pin === undefined ? this.nets.get(given.name) : this.design.pins.net[pin];
      if (net === undefined || netDegree(this.design, net) === 0) {
        if (given.pins.length > 1) note('unknown');
        continue;
      }
      if (this.trees[net]) {
        const message = `The net ${quote(given.name)} has parasitics already.`;
        throw source.error(given.offset, {
          code: 'repeated-parasitics',
          message,
          remedy: 'Give one SPEF file, of this very netlist: that of its worst corner.',
        });
      }
      this.trees[net] = this.treeOf(given, net, note);
      matched++;
    }
    if (matched === 0 && this.design.nets.count > 0) {
      const remedy = 'Give the SPEF file that was extracted from this netlist.';
      throw source.error(0, {
        code: 'foreign-parasitics',
        message: 'The file has no net of the design.',
        remedy,
      });
    }
    for (const [fault, { first, count }] of faults) {
      const message = `Some nets of the SPEF (${count}, such as ${quote(first.name)}) ${FAULTS[fault]}.`;
      emit({ type: 'warning', message, file: source.path, line: source.lineAt(first.offset), caveat: true });
    }
  }

  /** A capacitor between two nets may be listed under either or both. One to an unknown node goes to ground. */
  finish(): Parasitics {
    const { trees, nodes } = this;
    const listed = new Set(this.coupled.map(({ node, other }) => `${node} ${other}`));
    for (const { node: name, other, value: capacitance } of this.coupled) {
      const [net, node] = nodes.get(name) ?? [-1, -1];
      const [otherNet, otherNode] = nodes.get(other) ?? [-1, -1];
      const tree = trees[net] as Tree;
      if (otherNet < 0) tree.capacitance[node] += capacitance;
      else tree.couplings.push({ node, otherNet, otherNode, capacitance });
      if (otherNet >= 0 && !listed.has(`${other} ${name}`))
        trees[otherNet]?.couplings.push({ node: otherNode, otherNet: net, otherNode: node, capacitance });
    }
    return { nets: trees };
  }

  private treeOf(given: SpefNet, net: number, note: (fault: keyof typeof FAULTS) => void): Tree {
    const { design } = this;
    const degree = netDegree(design, net);
    const capacitance = new Array<number>(degree).fill(0);
    const numbers = new Map<string, number>();
    const numberOf = (name: string): number => {
      let node = numbers.get(name);
      if (node !== undefined) return node;
      const pin = this.pins.get(name);
      node =
        pin !== undefined && design.pins.net[pin] === net
          ? pin - design.nets.pinStart[net]
          : capacitance.push(0) - 1;
      numbers.set(name, node);
      this.nodes.set(name, [net, node]);
      return node;
    };
    const pins = new Set(given.pins.map(numberOf));
    const differs = given.pins.length > 0 && (pins.size !== degree || capacitance.length > degree);
    if (differs) note('different');
    const resistors = given.resistors.map(({ node, other, value }) => ({
      a: numberOf(node),
      b: numberOf(other),
      value,
    }));
    const isOwn = (name: string): boolean => numbers.has(name) || name.startsWith(given.name + DIVIDER);
    for (const { node, other, value } of given.capacitors) {
      // Both ends of a capacitor within one net switch together, so it takes no charge.
      if (value === 0 || (other !== undefined && isOwn(node) && isOwn(other))) continue;
      const swapped = other !== undefined && isOwn(other);
      const own = numberOf(swapped ? other : node);
      if (other === undefined) capacitance[own] += value;
      else this.coupled.push(swapped ? { node: other, other: node, value } : { node, other, value });
    }
    if (given.capacitors.length === 0) capacitance[0] = given.total;

    // Kruskal's method keeps the smallest resistors, which carry most of the current.
    const joined = new DisjointSets(capacitance.length);
    const around = capacitance.map((): typeof resistors => []);
    let kept = 0;
    for (const resistor of resistors.sort((a, b) => a.value - b.value)) {
      if (joined.find(resistor.a) === joined.find(resistor.b)) continue;
      joined.join(resistor.a, resistor.b);
      around[resistor.a].push(resistor);
      around[resistor.b].push(resistor);
      kept++;
    }
    if (kept < resistors.filter(({ a, b }) => a !== b).length) note('looped');
    if (kept > 0 && kept < capacitance.length - 1 && !differs) note('broken');

    const parent = capacitance.map(() => NaN);
    const resistance = capacitance.map(() => 0);
    for (const root of parent.keys()) {
      if (!Number.isNaN(parent[root])) continue;
      parent[root] = -1;
      const reached = [root];
      for (const node of reached) {
        for (const { a, b, value } of around[node]) {
          const next = a + b - node;
          if (!Number.isNaN(parent[next])) continue;
          parent[next] = node;
          resistance[next] = value;
          reached.push(next);
        }
      }
    }
    return { parent, resistance, capacitance, couplings: [] };
  }
}
