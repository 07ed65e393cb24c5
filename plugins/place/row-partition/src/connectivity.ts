import { partWeights } from '@cellwright/graph';
import type { CellHypergraphs } from '@cellwright/graph';
import type { Hypergraph, Partitioner, Random } from '@cellwright/kernel';

/** The groups that each edge touches beyond its first, by weight. */
export function connectivityOf(
  { edgeWeight, edgeStart, edgeVertices }: Hypergraph,
  part: Int32Array,
): number {
  return edgeWeight.reduce((sum, weight, edge) => {
    const parts = edgeVertices.subarray(edgeStart[edge], edgeStart[edge + 1]).map((vertex) => part[vertex]);
    return sum + weight * (new Set(parts).size - 1);
  }, 0);
}

export interface Groups {
  readonly count: number;
  /** The least and the most weight of each. */
  readonly min: number;
  readonly max: number;
}

/**
 * Recursive bisection in which a net that is cut lives on in both halves. The cuts then add up to the connectivity,
 * so a net is kept in few groups even after it has left the first. Returns the group of each of `cells`.
 */
export function divideKeepingRemnants(
  graphs: CellHypergraphs,
  cells: Int32Array,
  groups: Groups,
  partitioner: Partitioner,
  random: Random,
): Int32Array {
  const part = new Int32Array(cells.length);
  if (groups.count < 2 || cells.length === 0) return part;
  const { graph } = graphs.among(cells);
  const mean = partWeights(graph, part, 1)[0] / groups.count;
  const counts = [groups.count >> 1, groups.count - (groups.count >> 1)];
  const bounds = counts.map((count) => {
    // A half that will be cut again leaves most of the slack for those cuts.
    const share = 1 / (1 + Math.log2(count));
    return {
      min: count * (mean - share * Math.max(0, mean - groups.min)),
      max: count * (mean + share * Math.max(0, groups.max - mean)),
    };
  });
  const sides = partitioner.partition({ graph, bounds }, random).part;
  counts.forEach((count, side) => {
    const members = Int32Array.from(cells.keys()).filter((vertex) => sides[vertex] === side);
    const half = members.map((vertex) => cells[vertex]);
    divideKeepingRemnants(graphs, half, { ...groups, count }, partitioner, random).forEach(
      (group, at) => (part[members[at]] = group + side * counts[0]),
    );
  });
  return part;
}
