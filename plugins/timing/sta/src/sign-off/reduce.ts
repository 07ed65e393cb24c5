import type { RcTree } from '@cellwright/model';

/**
 * A net as its driver sees it: a capacitor, and another behind a resistor, with the same first three moments of
 * admittance (O'Brien and Savarino, ICCAD 1989).
 */
export interface PiLoad {
  readonly total: number;
  /** The part of `total` that lies behind the resistor. */
  readonly far: number;
  readonly resistance: number;
  /** The Elmore delay to each pin. */
  readonly elmore: readonly number[];
}

/** Reduces the tree that it was last given, for any capacitances of its pins. It keeps its arrays between trees. */
export class Reducer {
  private nodes = 0;
  private parent = new Int32Array(0);
  /** The nodes, each before its parent. */
  private order = new Int32Array(0);
  private children = new Int32Array(0);
  private resistance = new Float64Array(0);
  private capacitance = new Float64Array(0);
  /** By node, the moments of the admittance of all that hangs from it; and its delay. */
  private first = new Float64Array(0);
  private second = new Float64Array(0);
  private third = new Float64Array(0);
  private delay = new Float64Array(0);

  /** Hangs the tree from the driver's node. Neighbours are taken to be at rest, so couplings go to ground. */
  hang(tree: RcTree, root: number): void {
    this.reserve(tree.parent.length);
    const { nodes, parent, order, children, resistance, capacitance } = this;
    for (let node = 0; node < nodes; node++) {
      const joined = tree.parent[node] >= 0;
      parent[node] = joined ? tree.parent[node] : root;
      resistance[node] = joined ? tree.resistance[node] : 0;
      capacitance[node] = tree.capacitance[node];
      children[node] = 0;
    }
    for (const coupling of tree.couplings) capacitance[coupling.node] += coupling.capacitance;
    for (
      let node = root, steps = 0;
      tree.parent[node] >= 0 && steps < nodes;
      node = tree.parent[node], steps++
    ) {
      parent[tree.parent[node]] = node;
      resistance[tree.parent[node]] = tree.resistance[node];
    }
    parent[root] = -1;
    for (let node = 0; node < nodes; node++) if (node !== root) children[parent[node]]++;
    let count = 0;
    for (let node = 0; node < nodes; node++) if (children[node] === 0) order[count++] = node;
    for (let at = 0; at < count; at++)
      if (order[at] !== root && --children[parent[order[at]]] === 0) order[count++] = parent[order[at]];
    if (count < nodes) throw new RangeError('The parasitics of a net have a loop, and must be a tree.');
  }

  reduce(pinLoads: readonly number[]): PiLoad {
    const { nodes, parent, order, resistance, capacitance, first, second, third, delay } = this;
    for (let node = 0; node < nodes; node++) {
      first[node] = capacitance[node] + (node < pinLoads.length ? pinLoads[node] : 0);
      second[node] = 0;
      third[node] = 0;
    }
    for (let at = 0; at < nodes - 1; at++) {
      const node = order[at];
      const lag = resistance[node] * first[node];
      first[parent[node]] += first[node];
      second[parent[node]] += second[node] - lag * first[node];
      third[parent[node]] += third[node] - 2 * lag * second[node] + lag * lag * first[node];
    }
    const root = order[nodes - 1];
    delay[root] = 0;
    for (let at = nodes - 2; at >= 0; at--)
      delay[order[at]] = delay[parent[order[at]]] + resistance[order[at]] * first[order[at]];
    const far = third[root] > 0 ? Math.min(first[root], second[root] ** 2 / third[root]) : 0;
    return {
      total: first[root],
      far,
      resistance: far > 0 ? -second[root] / far ** 2 : 0,
      elmore: pinLoads.map((_, node) => delay[node]),
    };
  }

  private reserve(nodes: number): void {
    this.nodes = nodes;
    if (nodes <= this.parent.length) return;
    [this.parent, this.order, this.children] = [0, 1, 2].map(() => new Int32Array(2 * nodes));
    [this.resistance, this.capacitance, this.delay] = [0, 1, 2].map(() => new Float64Array(2 * nodes));
    [this.first, this.second, this.third] = [0, 1, 2].map(() => new Float64Array(2 * nodes));
  }
}
