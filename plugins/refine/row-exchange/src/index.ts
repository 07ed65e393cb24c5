import { definePlugin, z } from '@cellwright/kernel';
import { copyPlacement, Lanes } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import { countFeedthroughs } from './count.js';
import { RowPairs } from './row-pairs.js';

/** The search ends after this many sweeps in a row that save no feedthrough. */
const PATIENCE = 6;

const metrics = {
  feedthroughs: {
    unit: 'crossings',
    better: 'lower',
    description: 'Rows that a net spans and has no pin in.',
  },
} as const;

const exchange = definePlugin({
  id: 'row-exchange',
  kind: 'refiner',
  summary: 'Moves cells between neighbouring rows, by FM on the feedthroughs that the nets need.',
  reference: 'Fiduccia and Mattheyses, A Linear-Time Heuristic for Improving Network Partitions, 1982.',
  unsupported: ['movable-macros', 'mixed-row-heights', 'fences'],
  objective: 'feedthroughs',
  options: z.object({
    sweeps: z
      .int()
      .min(0)
      .default(60)
      .meta({ description: 'The most passes over all pairs of rows.', unit: 'sweeps' }),
  }),
  metrics,
  async run({ design, state, options, random, proceed, emit }) {
    const lanes = new Lanes(design, copyPlacement(state.placement));
    const given = lanes.members();
    const pairs = new RowPairs(design, lanes, random);
    const snapshot = (): Placement => {
      const settled = new Lanes(design, copyPlacement(state.placement));
      pairs.members.forEach((cells, lane) => {
        const sorted = settled.sort([...cells]);
        if (sorted.join() !== given[lane].join()) settled.settle(lane, sorted);
      });
      return settled.placement;
    };
    for (let sweep = 0, idle = 0; sweep < options.sweeps && idle < PATIENCE; sweep++) {
      let saved = 0;
      for (let row = 0; row + 1 < lanes.count && (await proceed()); row++) saved += pairs.refine(row);
      idle = saved > 0 ? 0 : idle + 1;
      emit({ type: 'progress', fraction: (sweep + 1) / options.sweeps, snapshot });
    }
    const placement = snapshot();
    return { placement, metrics: { feedthroughs: countFeedthroughs(design, new Lanes(design, placement)) } };
  },
});

const count = definePlugin({
  id: 'row-exchange/count',
  kind: 'analyzer',
  summary: 'Counts the feedthroughs that a placement needs.',
  requires: ['rows', 'global-placement'],
  metrics,
  run: ({ design, state }) => ({
    metrics: { feedthroughs: countFeedthroughs(design, new Lanes(design, state.placement)) },
  }),
});

export default [exchange, count];
