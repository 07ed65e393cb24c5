import { betterBisection, coarsen, FmRefiner, lift, partitionBy } from '@cellwright/graph';
import { pick } from '@cellwright/model';
import type { Bisection, Bisector } from '@cellwright/graph';
import { definePlugin, z } from '@cellwright/kernel';
import type { Partitioner, PartitionProblem, Random } from '@cellwright/kernel';

const options = z.object({
  starts: z
    .int()
    .min(1)
    .default(2)
    .meta({ description: 'Independent coarsenings for each bisection; the best is kept.', unit: 'starts' }),
  cycles: z
    .int()
    .min(0)
    .default(1)
    .meta({ description: 'Further coarsenings that keep the best cut, and refine it.', unit: 'V-cycles' }),
  coarsest: z
    .int()
    .min(2)
    .default(100)
    .meta({ description: 'Coarsening stops at this size.', unit: 'vertices' }),
  tries: z
    .int()
    .min(1)
    .default(6)
    .meta({ description: 'Bisections tried on the coarsest graph.', unit: 'tries' }),
});
type Options = z.output<typeof options>;

/** A level keeps at least this share of the vertices, and is not worth having if it keeps more than that. */
const KEPT = { least: 0.5, most: 0.92 };
/** How many times heavier than the average vertex of the coarsest graph a cluster may be. */
const HEAVIEST = 3;

export default definePlugin({
  id: 'multilevel-fm',
  kind: 'partitioner',
  summary: 'Partitions a hypergraph by coarsening it and refining each level.',
  reference: 'Karypis, Aggarwal, Kumar and Shekhar, Multilevel Hypergraph Partitioning, DAC 1997.',
  options,
  create({ options }): Partitioner {
    const bisect: Bisector = (problem, random) => {
      let best = vCycle(problem, options, random);
      if (problem.graph.vertexWeight.length <= options.coarsest) return best.part;
      for (let start = 1; start < options.starts && !problem.initial; start++)
        best = betterBisection(best, vCycle(problem, options, random));
      for (let cycle = 0; cycle < options.cycles; cycle++)
        best = betterBisection(best, vCycle({ ...problem, initial: best.part.slice() }, options, random));
      return best.part;
    };
    return { partition: (problem, random) => partitionBy(bisect, problem, random) };
  },
});

/** Coarsens, bisects the coarser graph in the same way, and refines what that gives. */
function vCycle(problem: PartitionProblem, options: Options, random: Random): Bisection {
  const { graph, bounds, fixed, initial } = problem;
  const vertices = graph.vertexWeight.length;
  const refiner = new FmRefiner(problem, random);
  const limits = { patience: 30 + 3 * Math.sqrt(vertices) };
  if (vertices > options.coarsest) {
    const total = graph.vertexWeight.reduce((sum, weight) => sum + weight, 0);
    const maxWeight = (HEAVIEST * total) / options.coarsest;
    const label = initial?.map((side, vertex) => (fixed && fixed[vertex] >= 0 ? 2 + side : side)) ?? fixed;
    const level = coarsen(graph, { maxWeight, target: KEPT.least * vertices, label }, random);
    if (level.graph.vertexWeight.length <= KEPT.most * vertices) {
      const lifted = { fixed: fixed && lift(fixed, level), initial: initial && lift(initial, level) };
      const coarse = vCycle({ graph: level.graph, bounds, ...lifted }, options, random);
      return refiner.refine(pick(coarse.part, level.cluster), limits);
    }
  }
  return initial ? refiner.refine(initial, limits) : refiner.bisect(options.tries, limits);
}
