import { definePlugin, PASS_METRICS, passOptions, z } from '@cellwright/kernel';
import { clamp, improveInPasses, moveTallCells, NetPulls, sweepDisturbedCells } from '@cellwright/model';
import { ExchangeSearch } from './search.js';

export default definePlugin({
  id: 'global-swap',
  kind: 'detailed-placer',
  summary: 'Moves or swaps each cell towards the region where its nets are shortest.',
  reference: 'Pan, Viswanathan and Chu, An Efficient and Effective Detailed Placement Algorithm, ICCAD 2005.',
  options: passOptions({ passes: 6, minGain: 0.001 }).extend({
    rows: z
      .int()
      .min(0)
      .default(1)
      .meta({ description: 'Rows searched above and below the target.', unit: 'rows' }),
    cells: z
      .int()
      .min(0)
      .default(1)
      .meta({ description: 'Cells searched on each side of the target.', unit: 'cells' }),
    push: z.int().min(0).default(24).meta({
      description: 'The most neighbours pushed aside, each way, to make room for a cell.',
      unit: 'cells',
    }),
  }),
  metrics: PASS_METRICS,
  async run(context) {
    const start = await moveTallCells(context.design, context.state.placement, context.proceed);
    return improveInPasses({ ...context, state: { ...context.state, placement: start } }, (model) => {
      const { rows } = context.options;
      const { index, placement, segment } = model.layout;
      const pulls = new NetPulls(model.boxes);
      const search = new ExchangeSearch(model, pulls, context.options);
      return sweepDisturbedCells(model, (cell) => {
        pulls.findOptimalRegion(cell);
        const x = clamp(placement.x[cell], pulls.region.x0, pulls.region.x1);
        const y = clamp(placement.y[cell], pulls.region.y0, pulls.region.y1);
        if (x === placement.x[cell] && y === placement.y[cell]) return;
        const home = index.level[segment[cell]];
        const target = index.levelNear(y);

        search.begin(cell, x);
        // Global swap: the cells and gaps round the nearest point of the optimal region.
        for (let level = target - rows; level <= target + rows; level++) search.tryNear(level, x);
        // Vertical swap: one row towards it, for when there is nothing to be had that far away.
        const step = home + Math.sign(target - home);
        const covered =
          Math.abs(step - target) <= rows && Math.abs(x - placement.x[cell]) < index.height[segment[cell]];
        if (!covered) search.tryNear(step, placement.x[cell]);
        search.commitBest();
      });
    });
  },
});
