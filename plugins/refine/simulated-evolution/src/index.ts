import { definePlugin, z } from '@cellwright/kernel';
import { BIN_METRICS, BIN_OPTIONS, BinSearch, effortOption, UNSUPPORTED_BY_BINS } from '@cellwright/lattice';
import { allocate, restore, select, snapshot } from './generation.js';

const options = BIN_OPTIONS.omit({ fill: true }).extend({
  effort: effortOption(500),
  selection: z.number().positive().max(1).default(0.2).meta({
    description: 'The share of the cells that a generation takes out.',
    unit: 'fraction',
  }),
  candidates: z.int().min(1).default(4).meta({
    description: 'Bins with room, nearest to its target, that a cell is tried in.',
    unit: 'bins',
  }),
});

export default definePlugin({
  id: 'simulated-evolution',
  kind: 'refiner',
  summary: 'Takes badly placed cells out at random, and puts each back where it fits best.',
  reference:
    'Kling and Banerjee, ESP: Placement by Simulated Evolution, IEEE Transactions on CAD 8(3), 1989.',
  unsupported: UNSUPPORTED_BY_BINS,
  options,
  metrics: {
    ...BIN_METRICS,
    generations: {
      unit: 'generations',
      better: 'neither',
      description: 'Rounds of selection and allocation.',
    },
  },
  async run(context) {
    const { selection, candidates, effort } = context.options;
    const search = new BinSearch(context);
    const { layout, objective } = search;
    let best = snapshot(search);
    let generations = 0;
    for (; generations < effort / selection && (await search.proceed()); generations++) {
      const selected = select(objective, selection, context.random);
      for (const cell of selected) layout.leave(cell);
      // The widest go first, while there is still room for them.
      selected.sort((a, b) => layout.size[b] - layout.size[a]);
      for (const cell of selected) allocate(search, cell, candidates);
      if (objective.total < best.cost) best = snapshot(search);
    }
    restore(search, best);
    return search.result({ generations });
  },
});
