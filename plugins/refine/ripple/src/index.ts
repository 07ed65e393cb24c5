import {
  BinGrid,
  BinnedCells,
  binNets,
  binOptions,
  binUnder,
  Positions,
  restoreBounds,
  Rippler,
  UNSUPPORTED_BY_BINS,
} from '@cellwright/bins';
import { definePlugin, z } from '@cellwright/kernel';
import { hpwl, netLimitsOf } from '@cellwright/model';

export default definePlugin({
  id: 'ripple',
  kind: 'refiner',
  summary: 'Brings bins and rows within bounds by handing cells along the paths that gain most wirelength.',
  reference: 'Hur and Oh, "Hybrid Techniques for Standard Cell Placement", 2003, section 3.3',
  options: binOptions({ cellsPerBin: 6, binSlack: 0.2 }).extend({
    density: z
      .number()
      .gt(0)
      .max(1)
      .default(1)
      .meta({ description: 'Cells may gather up to this density, leaving bins empty.', unit: 'fraction' }),
    even: z.boolean().default(false).meta({
      description: 'Spread the cells evenly over all rows, as the paper does, whatever the density.',
    }),
  }),
  unsupported: UNSUPPORTED_BY_BINS,
  metrics: {
    ripples: { unit: 'ripples', better: 'neither' },
    violation: {
      unit: 'mean cell widths',
      better: 'lower',
      description: 'How far bins and rows are left out of bounds.',
    },
  },
  async run({ design, state, options, proceed, emit }) {
    const given = state.placement;
    const grid = new BinGrid(design, given, options.cellsPerBin);
    const balance = { ...options, density: options.even ? undefined : options.density };
    const cells = new BinnedCells(grid, binNets(design, given, grid), balance, (cell) =>
      binUnder(grid, design, given, cell),
    );
    const positions = new Positions(design, given, cells, netLimitsOf(design, state.artifacts));
    const rippler = new Rippler(cells, positions);
    positions.snapToRows();
    await restoreBounds(cells, rippler, proceed);
    const placement = rippler.ripples === 0 ? given : positions.placement;
    emit({ type: 'progress', fraction: 1, values: { hpwl: hpwl(design, placement) } });
    return {
      placement,
      metrics: { ripples: rippler.ripples, violation: Math.max(0, cells.violation) / grid.meanWidth },
    };
  },
});
