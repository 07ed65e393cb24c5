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

function boostFor(cells: number): number {
  return clamp(SMALL_DESIGN / cells, 1, MOST_BOOST);
}

/** How many random starts there are, and how often settling relaxes each cell. Less than the usual effort lowers both. */
export function extrasFor(cells: number, options: Options): { starts: number; settling: number } {
  const share = Math.min(1, options.effort / USUAL_EFFORT);
  const boost = boostFor(cells);
  return { starts: share * boost * options.starts, settling: share * boost ** 1.5 * options.settling };
}

/** Ever fewer mobile cells, with ever more patience. A tiny design still gets one round. */
export function roundsFor(
  cells: number,
  options: Options,
  { refining, coarse }: { refining: boolean; coarse: boolean },
): Round[] {
  const boost = boostFor(cells);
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
