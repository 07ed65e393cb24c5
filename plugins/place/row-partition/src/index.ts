import { CellHypergraphs, cutOf, partWeights } from '@cellwright/graph';
import { definePlugin, inject, token, z } from '@cellwright/kernel';
import type { Partition, Stage, StageContext, StageResult } from '@cellwright/kernel';
import { copyPlacement, freshPlacement, Lanes, movableCells } from '@cellwright/model';
import type { Partitioner, Placement } from '@cellwright/model';
import { connectivityOf, divideKeepingRemnants } from './connectivity.js';

const ROUNDING = 1e-9;

interface Attempt extends Partition {
  readonly connectivity: number;
}

const options = z.object({
  objective: z.enum(['connectivity', 'cut']).default('connectivity').meta({
    description: 'What to minimise: the rows that the nets touch, or the nets that touch several rows.',
  }),
  imbalance: z.number().min(0).max(1).default(0.2).meta({
    description: "How far a group's area may be from the mean. It never exceeds what the longest row holds.",
    unit: 'share of the mean',
  }),
  runs: z.int().min(1).default(1).meta({ description: 'Partitions tried; the best is kept.', unit: 'runs' }),
});
type Options = z.output<typeof options>;

class RowPartition implements Stage<Options> {
  constructor(@inject(token('partitioner')) private readonly partitioner: Partitioner) {}

  async run(context: StageContext<Options>): Promise<StageResult> {
    const { design, state, options, random, proceed, emit } = context;
    const placement = freshPlacement(design, state.placement);
    const cells = movableCells(design);
    if (cells.length === 0) return { placement, metrics: { cut: 0, connectivity: 0 } };
    const lanes = new Lanes(design, placement);
    const graphs = new CellHypergraphs(design, { cells: lanes.length });
    const { graph } = graphs.among(cells);

    // Any group may end in any row, so all have the same bounds.
    const mean = lanes.load(cells) / lanes.count;
    const min = mean * (1 - options.imbalance);
    const max = Math.min(mean * (1 + options.imbalance), Math.max(mean, ...lanes.capacity));
    const partitioner = this.partitioner;
    const attempt = (): Attempt => {
      const part =
        options.objective === 'cut'
          ? partitioner.partition({ graph, bounds: lanes.y.map(() => ({ min, max })) }, random).part
          : divideKeepingRemnants(graphs, cells, { count: lanes.count, min, max }, partitioner, random);
      const balanced = partWeights(graph, part, lanes.count).every(
        (weight) => weight >= min * (1 - ROUNDING) && weight <= max * (1 + ROUNDING),
      );
      return { part, balanced, cut: cutOf(graph, part), connectivity: connectivityOf(graph, part) };
    };

    const inRows = ({ part }: Attempt): Placement => {
      const rows = new Lanes(design, copyPlacement(placement));
      const groups = rows.y.map((): number[] => []);
      cells.forEach((cell, vertex) => groups[part[vertex]].push(cell));
      groups.forEach((group, lane) => rows.spread(lane, group));
      return rows.placement;
    };

    let best = attempt();
    for (let run = 1; (await proceed()) && run < options.runs; run++) {
      const next = attempt();
      const isLower = next[options.objective] < best[options.objective];
      if (next.balanced === best.balanced ? isLower : next.balanced) best = next;
      emit({
        type: 'progress',
        fraction: (run + 1) / options.runs,
        values: { cut: best.cut },
        snapshot: () => inRows(best),
      });
    }
    if (!best.balanced) emit({ type: 'note', message: 'Some groups are outside their bounds on area.' });

    return { placement: inRows(best), metrics: { cut: best.cut, connectivity: best.connectivity } };
  }
}

export default definePlugin({
  id: 'row-partition',
  kind: 'global-placer',
  summary: 'Partitions the cells into one group for each row, cutting few nets.',
  reference:
    'Yan, An ILP Formulation for Minimizing the Number of Feedthrough Cells in a Standard Cell Placement, 1998.',
  unsupported: ['movable-macros', 'mixed-row-heights', 'fences'],
  options,
  metrics: {
    cut: { unit: 'nets', better: 'lower', description: 'Nets that join cells of several rows, by weight.' },
    connectivity: {
      unit: 'rows',
      better: 'lower',
      description: 'The rows that each net touches beyond its first, by weight.',
    },
  },
  useClass: RowPartition,
});
