import { clamp } from '@cellwright/model';
import type { Options } from './options.js';

/** One call of the paper's RBLS(P, m, k). */
export interface Round {
  readonly mobile: number;
  readonly patience: number;
  readonly maxMoves: number;
}

/** A placement that already has its shape needs fewer moves, so it gets this share of the effort. */
const REFINING = 0.25;
/** Smaller designs get more effort and patience, up to `MOST_BOOST` times, towards the work of one this size. */
const [SMALL_DESIGN, MOST_BOOST] = [6000, 8];
/** On a coarse grid, moves of less than this share of the cells gain nothing that finer grids would not. */
const SMALLEST_COARSE = 0.1;

/** Ever fewer mobile cells, with ever more patience. A tiny design still gets one round. */
export function roundsFor(
  cells: number,
  options: Options,
  { refining, coarse }: { refining: boolean; coarse: boolean },
): Round[] {
  const share = refining ? REFINING : 1;
  const boost = clamp(SMALL_DESIGN / cells, 1, MOST_BOOST);
  const work = share * boost * options.effort * cells;
  const rounds: Round[] = [];
  const least = Math.max(options.minMobile, coarse ? SMALLEST_COARSE * cells : 0);
  let mobile = Math.max(least, options.mobileShare * cells);
  for (let patience = boost * options.patience; mobile >= least; mobile *= options.shrink) {
    rounds.push({ mobile: Math.round(mobile), patience, maxMoves: Math.ceil(work / mobile) });
    patience *= options.patienceGrowth;
  }
  return rounds;
}

/** For each grid in turn, how many of the design's rows make one row of bins. The last is 1. */
export function gridsFor(rows: number, { start, coarsestRows }: Options): number[] {
  const coarse = start === 'random' ? Math.max(0, Math.round(Math.log2(rows / coarsestRows))) : 0;
  return Array.from({ length: coarse + 1 }, (_, level) => 2 ** (coarse - level));
}
