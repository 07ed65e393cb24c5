import {
  BinGrid,
  BinnedCells,
  binNets,
  binUnder,
  restoreBounds,
  Rippler,
  UNSUPPORTED_BY_BINS,
} from '@cellwright/bins';
import { definePlugin } from '@cellwright/kernel';
import { freshPlacement, hpwl, isPlaced, movableCells } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import { finerBins, randomBins } from './assignment.js';
import { options } from './options.js';
import { extrasFor, gridsFor, Progress, roundsFor } from './schedule.js';
import { Search } from './search.js';
import { settle } from './settle.js';
import { atBinCentres, toRows } from './to-rows.js';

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
    binnedHpwl: {
      unit: 'length',
      better: 'lower',
      description: 'The HPWL with each cell on the middle of its bin.',
    },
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
      // Slack that a coarse grid allows must be taken back on a finer one, at a price.
      const balance = { ...options, binSlack: options.binSlack / rowsPerBin ** 0.7 };
      const cells = new BinnedCells(grid, binNets(design, given, grid), balance, (cell) =>
        refining && isPlaced(given, cell) ? binUnder(grid, design, given, cell) : drawn(cell),
      );
      await restoreBounds(cells, new Rippler(cells), proceed);
      return cells;
    }

    async function improve(cells: BinnedCells, level: number): Promise<BinnedCells> {
      const search = new Search(cells, random);
      const stage = { refining: refining || level > 0, coarse: grids[level] > 1 };
      const snapshot = (): Placement => toRows(design, given, cells);
      const rounds = roundsFor(cells.grid.cells.length, options, stage);
      if (await proceed()) search.partition();
      for (const [round, limits] of rounds.entries()) {
        const progress = new Progress(limits, cells.length);
        while (progress.continues() && (await proceed())) {
          const shorter = search.move(limits.mobile);
          progress.note(shorter, cells.length);
          metrics.moves++;
          metrics.accepted += Number(shorter);
        }
        const fraction = (level + (round + 1) / rounds.length) / grids.length;
        emit({
          type: 'progress',
          fraction,
          values: { binnedLength: cells.length / design.units.scale, mobile: limits.mobile },
          snapshot,
        });
      }
      if (stage.coarse) return cells;
      const { moves, accepted } = await settle(cells, search, { options, random, proceed }, () =>
        emit({ type: 'progress', fraction: (level + 1) / grids.length, snapshot }),
      );
      metrics.moves += moves;
      metrics.accepted += accepted;
      return cells;
    }

    // The first grid decides the overall shape, and a coarse one costs little.
    const starts = grids.length > 1 ? extrasFor(movableCells(design).length, options).starts : 1;
    let cells = await improve(await assign(grids[0]), 0);
    for (let start = 2; start <= starts && (await proceed()); start++) {
      const other = await improve(await assign(grids[0]), 0);
      if (other.length < cells.length) cells = other;
    }
    for (let level = 1; level < grids.length; level++)
      cells = await improve(await assign(grids[level], cells), level);
    const binnedHpwl = hpwl(design, atBinCentres(design, given, cells));
    return { placement: toRows(design, given, cells), metrics: { ...metrics, binnedHpwl } };
  },
});
