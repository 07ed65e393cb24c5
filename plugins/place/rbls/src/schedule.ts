import type { BinnedCells } from '@cellwright/bins';
import { clamp } from '@cellwright/model';
import { USUAL_EFFORT } from './options.js';
import type { Options } from './options.js';

/** One call of the paper's RBLS(P, m, k). */
export interface Round {
  readonly mobile: number;
  readonly patience: number;
  readonly maxMoves: number;
  /** The round ends once this many moves in a row have together saved less than the share `leastGain` of the length. */
  readonly window: number;
  readonly leastGain: number;
}

/** A placement that already has its shape gains nothing from relaxing more than this share of the cells. */
const REFINING_SHARE = 0.45;
/** Smaller designs get more effort and patience, up to `MOST_BOOST` times, towards the work of one this size. */
const SMALL_DESIGN = 6000;
const MOST_BOOST = 8;
/** Beyond this boost, a round also goes on for smaller gains. */
const THOROUGH_BOOST = 5;
/** On a coarse grid, moves of less than this share of the cells gain nothing that finer grids would not. */
const SMALLEST_COARSE = 0.1;

/** As a coarse grid settles, it relaxes each cluster this often, but no more clusters than `MOST_COARSE` for each cell. */
const COARSE_SETTLING = 30;
const MOST_COARSE = 9;
/** With fewer bins than this, few cells lie at a bin's edge, and that most falls with their number. */
const MANY_BINS = 144;
/** The starts are compared on the last grid with no more rows than this. A coarser one says little about the end. */
const TELLING_ROWS = 6;

/** How much is done for a design of this size. */
export interface Work {
  readonly cells: number;
  readonly boost: number;
  /** Of the usual effort; at most 1. */
  readonly share: number;
  readonly starts: number;
}

export function workFor(cells: number, options: Options): Work {
  const boost = clamp(SMALL_DESIGN / cells, 1, MOST_BOOST);
  const share = Math.min(1, options.effort / USUAL_EFFORT);
  return { cells, boost, share, starts: share * Math.sqrt(boost) * options.starts };
}

/** Small moves in `steps` batches, of which the first may lose about `uphill` bin sides. */
export interface Settling {
  readonly steps: number;
  readonly moves: number;
  readonly mobile: number;
  readonly uphill: number;
}

/** One of the `passes` on the last grid. */
export function lastSettling({ cells, boost, share }: Work, options: Options, passes: number): Settling {
  const mobile = 6;
  const relaxed = (share * boost ** 1.75 * options.settling * cells) / passes;
  return { steps: 30, moves: relaxed / mobile, mobile, uphill: options.uphill };
}

/** A cluster has more nets than a cell, so its moves may lose more. */
export function coarseSettling({ grid, nets }: BinnedCells, work: Work, options: Options): Settling {
  const mobile = 8;
  const count = grid.cells.length;
  const most = MOST_COARSE * work.boost * work.cells * Math.min(1, Math.sqrt(grid.count / MANY_BINS));
  const relaxed = work.share * Math.min(COARSE_SETTLING * count, most);
  const weight = nets.weight.reduce((sum, one) => sum + one, 0) / count || 0;
  return { steps: 10, moves: relaxed / mobile, mobile, uphill: (options.uphill * weight) / 2 };
}

/** Ever fewer mobile cells, with ever more patience. A tiny design still gets one round. */
export function roundsFor(
  cells: number,
  { boost }: Work,
  options: Options,
  { refining, coarse }: { refining: boolean; coarse: boolean },
): Round[] {
  const work = boost * options.effort * cells;
  const rounds: Round[] = [];
  const least = Math.max(options.minMobile, coarse ? SMALLEST_COARSE * cells : 0);
  let mobile = Math.max(least, Math.min(options.mobileShare, refining ? REFINING_SHARE : 1) * cells);
  for (let patience = boost * options.patience; mobile >= least; mobile *= options.shrink) {
    const window = Math.ceil(boost * Math.max(options.patience, cells / mobile / 2));
    const leastGain = (options.minGain * window * mobile) / cells / Math.max(1, boost / THOROUGH_BOOST);
    rounds.push({
      mobile: Math.round(mobile),
      patience,
      maxMoves: Math.ceil(work / mobile),
      window,
      leastGain,
    });
    patience *= options.patienceGrowth;
  }
  return rounds;
}

/** Says when a round is over. */
export class Progress {
  /** At the start, and after each move. */
  private readonly lengths: number[];
  private failures = 0;

  constructor(
    private readonly round: Round,
    length: number,
  ) {
    this.lengths = [length];
  }

  note(shorter: boolean, length: number): void {
    this.failures = shorter ? 0 : this.failures + 1;
    this.lengths.push(length);
  }

  continues(): boolean {
    const { patience, maxMoves, window, leastGain } = this.round;
    const moves = this.lengths.length - 1;
    const stalled = moves >= window && this.lengths[moves] > (1 - leastGain) * this.lengths[moves - window];
    return this.failures < patience && moves < maxMoves && !stalled;
  }
}

/** For each grid in turn, how many of the design's rows make one row of bins. The last is 1. */
export function gridsFor(rows: number, { start, coarsestRows }: Options): number[] {
  const coarse = start === 'random' ? Math.max(0, Math.round(Math.log2(rows / coarsestRows))) : 0;
  return Array.from({ length: coarse + 1 }, (_, level) => 2 ** (coarse - level));
}

/** How many of the grids each random start goes through. */
export function gridsInStart(rows: number, grids: readonly number[]): number {
  return Math.max(1, grids.filter((joined) => joined > 1 && rows / joined <= TELLING_ROWS).length);
}
