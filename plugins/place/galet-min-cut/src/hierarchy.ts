import { coarsen, lift } from '@cellwright/graph';
import type { Partition, PartitionProblem, Random } from '@cellwright/kernel';
import { pick } from '@cellwright/model';
import { exchangePairs, isBetter } from './pair-exchange.js';
import type { Standing } from './pair-exchange.js';

/** The top of the hierarchy has about this many clusters, and is exchanged from this many random starts. */
const [TOP, STARTS] = [24, 4];
/** A level that keeps more than this share of the clusters is not worth having. */
const MOST_KEPT = 0.9;

/** Clusters level upon level, then exchanges pairs at each level as the hierarchy is taken apart. */
export function cutByHierarchy(problem: PartitionProblem, random: Random): Partition {
  const { part, cut, excess } = descend(problem, random);
  return { part, cut, balanced: excess === 0 };
}

function descend(problem: PartitionProblem, random: Random): Standing & { part: Int32Array } {
  const { graph, bounds, initial } = problem;
  const count = graph.vertexWeight.length;
  const fixed = problem.fixed ?? new Int32Array(count).fill(-1);
  const exchanged = (part: Int32Array): Standing & { part: Int32Array } => ({
    part,
    ...exchangePairs(problem, part),
  });

  if (count > TOP) {
    const total = graph.vertexWeight.reduce((sum, weight) => sum + weight, 0);
    const label = fixed.map((side, vertex) => (side >= 0 ? 2 + side : (initial?.[vertex] ?? 0)));
    const level = coarsen(graph, { maxWeight: (2 * total) / TOP, target: count / 2, label }, random);
    if (level.graph.vertexWeight.length <= MOST_KEPT * count) {
      const above = {
        graph: level.graph,
        bounds,
        fixed: lift(fixed, level),
        initial: initial && lift(initial, level),
      };
      return exchanged(pick(descend(above, random).part, level.cluster));
    }
  }
  if (initial) return exchanged(initial.slice());
  const starts = Array.from({ length: STARTS }, () =>
    exchanged(fixed.map((side) => (side >= 0 ? side : random.int(2)))),
  );
  return starts.reduce((best, other) => (isBetter(other, best) ? other : best));
}
