import { BinGrid, BinnedCells, binNets, binUnder, restoreBounds, Rippler } from '@cellwright/bins';
import type { BinNets } from '@cellwright/bins';
import type { StageContext } from '@cellwright/kernel';
import { freshPlacement, isPlaced, movableCells } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import { finerBins, randomBins } from './assignment.js';
import { clusterLevels } from './clusters.js';
import type { Options } from './options.js';
import {
  coarseSettling,
  gridsFor,
  gridsInStart,
  lastSettling,
  Progress,
  roundsFor,
  workFor,
} from './schedule.js';
import type { Work } from './schedule.js';
import { Search } from './search.js';
import type { Tally } from './search.js';
import { settle } from './settle.js';
import { acrossBins, toRows } from './to-rows.js';

/** A coarse grid begins with about this many clusters in each bin, and with no fewer in all than `FEWEST_CLUSTERS`. */
const CLUSTERS_PER_BIN = 4;
const FEWEST_CLUSTERS = 100;
/** With several grids, no more cells or clusters than this get the paper's rounds of large moves. */
const MOST_IN_ROUNDS = 1000;
/** How often the last grid settles, each time from the bins in which filling the rows leaves the cells. */
const PASSES = 2;

type BinOf = (cell: number) => number;

/** The search on each grid in turn. */
export class Placer {
  /** For each grid, how many of the design's rows make one row of bins. */
  readonly grids: number[];
  /** How many of them each random start goes through. */
  readonly inStart: number;
  /** The obstacles, and with `start: current` the cells' places. */
  readonly given: Placement;
  readonly work: Work;
  readonly tally: Tally = { moves: 0, accepted: 0 };

  constructor(private readonly context: StageContext<Options>) {
    const { design, state, options } = context;
    const rows = new Set(design.rows.map((row) => row.y)).size;
    this.grids = gridsFor(rows, options);
    this.inStart = gridsInStart(rows, this.grids);
    this.given = options.start === 'current' ? state.placement : freshPlacement(design, state.placement);
    this.work = workFor(movableCells(design).length, options);
  }

  /** Searches the grids `from` up to, not including, `end`. All but the very first are filled from a `coarser` one. */
  async descend(from: number, end: number, coarser?: BinnedCells): Promise<BinnedCells> {
    const cells = await this.searchGrid(from, coarser);
    return from + 1 < end ? this.descend(from + 1, end, cells) : cells;
  }

  /**
   * Fills a grid from the coarser one, from the given placement or at random, and searches it. A coarse grid first
   * holds large clusters, then ever smaller ones, and at last the cells.
   */
  private async searchGrid(level: number, coarser?: BinnedCells): Promise<BinnedCells> {
    const { design, options, random } = this.context;
    const { given } = this;
    const gridOf = (clusters?: Float64Array): BinGrid =>
      new BinGrid(design, given, options.cellsPerBin, this.grids[level], clusters);
    const grid = gridOf();
    const nets = binNets(design, given, grid);
    const drawn = coarser ? finerBins(coarser, grid, random) : randomBins(grid, random);
    let binOf: BinOf = (cell) =>
      options.start === 'current' && isPlaced(given, cell)
        ? binUnder(grid, design, given, cell)
        : drawn(cell);

    const target =
      this.grids[level] > 1 ? Math.max(FEWEST_CLUSTERS, CLUSTERS_PER_BIN * grid.count) : Infinity;
    const clusterings = clusterLevels(grid, nets, {
      target,
      group: (cell) => coarser?.bin[cell] ?? 0,
      random,
    });
    for (const { clusterOf, member, width, nets: between } of clusterings) {
      const clusters = await this.fill(level, gridOf(width), between, (cluster) => binOf(member[cluster]));
      binOf = (cell) => clusters.bin[clusterOf[cell]];
      await this.improve(
        level,
        clusters,
        width === clusterings[0].width,
        this.reporter(level, grid, binOf, clusters),
      );
    }
    const cells = await this.fill(level, grid, nets, binOf);
    const report = this.reporter(level, grid, (cell) => cells.bin[cell], cells);
    await this.improve(level, cells, clusterings.length === 0, report);
    return cells;
  }

  /** The last rounds. Filling the rows shifts cells, so each pass begins from the bins that they would really be in. */
  async settleRows(start: BinnedCells): Promise<BinnedCells> {
    const { design, options, proceed } = this.context;
    const { grid, nets } = start;
    const level = this.grids.length - 1;
    const settling = lastSettling(this.work, options, PASSES);
    let cells = start;
    for (let pass = 0; pass < PASSES && settling.moves > 0 && (await proceed()); pass++) {
      const inRows = toRows(design, this.given, cells);
      const settled = await this.fill(level, grid, nets, (cell) => binUnder(grid, design, inRows, cell));
      const report = this.reporter(level + 1, grid, (cell) => settled.bin[cell], settled);
      await settle(
        settled,
        new Search(settled, this.context.random, this.tally),
        settling,
        this.context,
        report,
      );
      cells = settled;
    }
    return cells;
  }

  /** Puts the cells in their bins, and brings those within bounds. */
  private async fill(level: number, grid: BinGrid, nets: BinNets, binOf: BinOf): Promise<BinnedCells> {
    const { options, proceed } = this.context;
    // Slack that a coarse grid allows must be taken back on a finer one, at a price.
    const balance = { ...options, binSlack: options.binSlack / this.grids[level] };
    const cells = new BinnedCells(grid, nets, balance, binOf);
    await restoreBounds(cells, new Rippler(cells), proceed);
    return cells;
  }

  /** Figure 4 of the paper, lines 2 to 9, if these are the `first` to fill their grid. A coarse grid then settles. */
  private async improve(
    level: number,
    cells: BinnedCells,
    first: boolean,
    report: () => void,
  ): Promise<void> {
    const { options, random, proceed } = this.context;
    const count = cells.grid.cells.length;
    const coarse = this.grids[level] > 1;
    const search = new Search(cells, random, this.tally);
    if (await proceed()) search.partition();
    if (first && (this.grids.length === 1 || count <= MOST_IN_ROUNDS)) {
      const refining = options.start === 'current' || level > 0;
      for (const round of roundsFor(count, this.work, options, { refining, coarse })) {
        const progress = new Progress(round, cells.length);
        while (progress.continues() && (await proceed()))
          progress.note(search.move(round.mobile), cells.length);
        report();
      }
    }
    if (coarse) await settle(cells, search, coarseSettling(cells, this.work, options), this.context, report);
  }

  private reporter(level: number, grid: BinGrid, binOf: BinOf, cells: BinnedCells): () => void {
    const { design, emit } = this.context;
    return () =>
      emit({
        type: 'progress',
        fraction: (level + 0.5) / (this.grids.length + 1),
        values: { binnedLength: cells.length / design.units.scale },
        snapshot: () => acrossBins(design, this.given, grid, binOf),
      });
  }
}
