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
import { exchangeNeighbours } from './exchange.js';
import { ForceGrid } from './force-grid.js';
import { Spreader } from './spread.js';

const options = binOptions({ cellsPerBin: 6, binSlack: 0.02 }).extend({
  density: z.number().gt(0).max(1).default(1).meta({
    description: 'The density threshold. One below the utilisation is raised to it.',
    unit: 'fraction',
  }),
  exchanges: z.int().min(0).default(6).meta({
    description:
      "Mongrel's step after the ripples: passes in which neighbouring bins exchange cells that gain by it.",
    unit: 'passes',
  }),
  cellsPerBlock: z
    .number()
    .min(1)
    .default(150)
    .meta({ description: 'The area of a bin of the force grid.', unit: 'mean cell areas' }),
});

/** Whole cells cannot fill a block exactly, so it may pass the density by this share. */
const BLOCK_SLACK = 0.03;
/** Forces may point in circles, so rounds that do not lower the congestion by this share are counted. */
const [PROGRESS, FUTILE_ROUNDS] = [0.01, 5];

export default definePlugin({
  id: 'fd-mongrel',
  kind: 'refiner',
  summary: 'Removes the overlap of a global placement by ripple moves that follow the spreading force.',
  reference:
    'Sung and Hur, "Timing Driven Placement using Force Directed Method and Optimal Interleaving Technique", 2005, section 3',
  options,
  unsupported: UNSUPPORTED_BY_BINS,
  metrics: {
    rounds: { unit: 'rounds', better: 'neither', description: 'Times that the forces were found.' },
    ripples: { unit: 'ripples', better: 'neither' },
    exchanged: { unit: 'pairs', better: 'neither' },
  },
  async run({ design, state, options, proceed, emit }) {
    const given = state.placement;
    const grid = new BinGrid(design, given, options.cellsPerBin);
    const cells = new BinnedCells(grid, binNets(design, given, grid), options, (cell) =>
      binUnder(grid, design, given, cell),
    );
    const positions = new Positions(design, given, cells, netLimitsOf(design, state.artifacts));
    const rippler = new Rippler(cells, positions);
    const threshold = Math.max(options.density, grid.utilisation) * (1 + BLOCK_SLACK);
    const spreader = new Spreader(cells, new ForceGrid(cells, options.cellsPerBlock), rippler, threshold);

    positions.snapToRows();
    const first = spreader.congestion();
    let rounds = 0;
    for (let least = first, futile = 0; least > 0 && futile < FUTILE_ROUNDS && (await proceed()); futile++) {
      spreader.followForces();
      rounds++;
      const congestion = spreader.congestion();
      if (congestion < (1 - PROGRESS) * least) [least, futile] = [congestion, 0];
      emit({
        type: 'progress',
        fraction: 1 - least / first,
        values: { congestion },
        snapshot: () => positions.placement,
      });
    }
    if (await proceed()) spreader.evenOutBlocks();
    await restoreBounds(cells, rippler, proceed);

    const exchanged = await exchangeNeighbours(cells, positions, options.exchanges, proceed);

    const placement = rippler.ripples + exchanged === 0 ? given : positions.placement;
    emit({ type: 'progress', fraction: 1, values: { hpwl: hpwl(design, placement) } });
    return { placement, metrics: { rounds, ripples: rippler.ripples, exchanged } };
  },
});
