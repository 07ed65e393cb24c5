import { MinCostFlow } from '@cellwright/graph';
import type { Constraint } from './constraints.js';
import type { Lattice } from './lattice.js';

/** The cost of moving steepens at these distances, in row heights, so several short moves beat one long one. */
const KNEES = [0, 1, 2, 4, 8, 16];

/**
 * The positions along one axis that satisfy its constraints with the least weighted movement. This linear
 * program has only differences of positions in it, so it is the dual of a min-cost flow, and the node
 * potentials are its answer in whole steps. The constraints must fit.
 */
export function leastMovement(lattice: Lattice, constraints: readonly Constraint[], along: number): number[] {
  const { size, low, high, target, step } = lattice.axes[along];
  const position = target.map(Math.round);
  const network = new MinCostFlow();
  const origin = network.addNode();
  const nodes = new Map<number, number>();
  const nodeOf = (block: number): number => {
    const known = nodes.get(block);
    if (known !== undefined) return known;
    const node = network.addNode();
    nodes.set(block, node);
    network.addArc(origin, node, high[block]);
    network.addArc(node, origin, -low[block]);
    for (const knee of block < lattice.macros.length ? KNEES : []) {
      const free = Math.round((knee * lattice.axes[1].step) / step);
      const weight = Math.round(lattice.weight[block]);
      network.addArc(origin, node, position[block] + free, weight);
      network.addArc(node, origin, free - position[block], weight);
    }
    return node;
  };
  for (const edge of constraints) {
    if (edge.along === along) network.addArc(nodeOf(edge.second), nodeOf(edge.first), -size[edge.first]);
  }
  network.solve();
  for (const [block, node] of nodes) position[block] = network.potential(node) - network.potential(origin);
  return position;
}
