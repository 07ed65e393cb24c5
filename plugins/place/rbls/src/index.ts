import {
  BinGrid,
  BinnedCells,
  binNets,
  binUnder,
  restoreBounds,
  Rippler,
  unbin,
  UNSUPPORTED_BY_BINS,
} from '@cellwright/bins';
import { definePlugin } from '@cellwright/kernel';
import { freshPlacement, isPlaced } from '@cellwright/model';
import { finerBins, pulledX, randomBins } from './assignment.js';
import { options } from './options.js';
import { gridsFor, roundsFor } from './schedule.js';
import { Search } from './search.js';

export default definePlugin({
  id: 'rbls',
  kind: 'global-placer',
  summary:
    "Mongrel's local search: sends a sub-circuit to its relaxed optimum, then ripples and partitions the bins.",
  reference: 'Hur and Oh, "Hybrid Techniques for Standard Cell Placement", 2003',
  options,
  unsupported: UNSUPPORTED_BY_BINS,
  metrics: {
    moves: { unit: 'moves', better: 'neither', description: 'Sub-circuits that were relaxed.' },
    accepted: { unit: 'moves', better: 'neither', description: 'Those that shortened the wires.' },
  },
  async run({ design, state, options, random, proceed, emit }) {
    const refining = options.start === 'current';
    const given = refining ? state.placement : freshPlacement(design, state.placement);
    const grids = gridsFor(new Set(design.rows.map((row) => row.y)).size, options);
    const metrics = { moves: 0, accepted: 0 };

    /** Fills a grid from the coarser one, from the given placement or at random, and brings it within bounds. */
    async function assign(rowsPerBin: number, coarser?: BinnedCells): Promise<BinnedCells> {
      const grid = new BinGrid(design, given, options.cellsPerBin, rowsPerBin);
      const drawn = coarser ? finerBins(coarser, grid, random) : randomBins(grid, random);
      const balance = { ...options, binSlack: options.binSlack / Math.sqrt(rowsPerBin) };
      const cells = new BinnedCells(grid, binNets(design, given, grid), balance, (cell) =>
        refining && isPlaced(given, cell) ? binUnder(grid, design, given, cell) : drawn(cell),
      );
      await restoreBounds(cells, new Rippler(cells), proceed);
      return cells;
    }

    async function improve(cells: BinnedCells, level: number): Promise<void> {
      const search = new Search(cells, random);
      const stage = { refining: refining || level > 0, coarse: grids[level] > 1 };
      const rounds = roundsFor(cells.grid.cells.length, options, stage);
      if (await proceed()) search.partition();
      for (const [round, { mobile, patience, maxMoves }] of rounds.entries()) {
        for (
          let moves = 0, counter = patience;
          counter > 0 && moves < maxMoves && (await proceed());
          moves++
        ) {
          const shorter = search.move(mobile);
          counter = shorter ? patience : counter - 1;
          metrics.moves++;
          metrics.accepted += Number(shorter);
        }
        const fraction = (level + (round + 1) / rounds.length) / grids.length;
        emit({
          type: 'progress',
          fraction,
          values: { binnedLength: cells.length / design.units.scale, mobile },
        });
      }
    }

    let cells = await assign(grids[0]);
    for (const [level, rowsPerBin] of grids.entries()) {
      if (level > 0) cells = await assign(rowsPerBin, cells);
      await improve(cells, level);
    }
    return { placement: unbin(design, given, cells, (cell) => pulledX(cells, cell)), metrics };
  },
});
