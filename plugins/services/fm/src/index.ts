import { FmRefiner, partitionBy } from '@cellwright/graph';
import type { Bisector } from '@cellwright/graph';
import { definePlugin, z } from '@cellwright/kernel';
import type { Partitioner } from '@cellwright/kernel';

export default definePlugin({
  id: 'fm',
  kind: 'partitioner',
  summary: 'Partitions a hypergraph by Fiduccia-Mattheyses passes.',
  reference: 'Fiduccia and Mattheyses, A Linear-Time Heuristic for Improving Network Partitions, DAC 1982.',
  options: z.object({
    starts: z
      .int()
      .min(1)
      .default(4)
      .meta({ description: 'Starts for each bisection, of which the best is kept.', unit: 'starts' }),
    passes: z.int().min(1).default(20).meta({ description: 'The most passes from a start.', unit: 'passes' }),
  }),
  create({ options: { starts, passes } }): Partitioner {
    const bisect: Bisector = (problem, random) => {
      const refiner = new FmRefiner(problem, random);
      const { initial } = problem;
      return (initial ? refiner.refine(initial, { passes }) : refiner.bisect(starts, { passes })).part;
    };
    return { partition: (problem, random) => partitionBy(bisect, problem, random) };
  },
});
