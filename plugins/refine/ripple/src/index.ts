import {
  BinGrid,
  BinnedCells,
  binNets,
  binOptions,
  binUnder,
  restoreBounds,
  Rippler,
  unbin,
  UNSUPPORTED_BY_BINS,
} from '@cellwright/bins';
import { definePlugin } from '@cellwright/kernel';
import { hpwl, placedWidth } from '@cellwright/model';

export default definePlugin({
  id: 'ripple',
  kind: 'refiner',
  summary: 'Brings bins and rows within bounds by handing cells along the paths that gain most wirelength.',
  reference: 'Hur and Oh, "Hybrid Techniques for Standard Cell Placement", 2003, section 3.3',
  options: binOptions({ cellsPerBin: 6, binSlack: 0.2 }),
  unsupported: UNSUPPORTED_BY_BINS,
  metrics: {
    ripples: { unit: 'ripples', better: 'neither' },
    violation: {
      unit: 'mean cell widths',
      better: 'lower',
      description: 'How far bins and rows are left out of bounds.',
    },
  },
  async run({ design, state: { placement: given }, options, proceed, emit }) {
    const grid = new BinGrid(design, given, options.cellsPerBin);
    const cells = new BinnedCells(grid, binNets(design, given, grid), options, (cell) =>
      binUnder(grid, design, given, cell),
    );
    const rippler = new Rippler(cells);
    await restoreBounds(cells, rippler, proceed);
    const placement =
      rippler.ripples === 0
        ? given
        : unbin(design, given, cells, (cell) => given.x[cell] + placedWidth(design, given, cell) / 2);
    emit({ type: 'progress', fraction: 1, values: { hpwl: hpwl(design, placement) } });
    return {
      placement,
      metrics: { ripples: rippler.ripples, violation: Math.max(0, cells.violation) / grid.meanWidth },
    };
  },
});
