import { clamp } from '@cellwright/model';
import type { Weights } from './optimizer.js';
import type { Options } from './options.js';
import type { Start } from './start.js';
import type { Measure } from './system.js';

/** The smoothing length at 10% overflow, in cell sides, and how many powers of ten it rises over all overflow. */
const FINAL_GAMMA = 0.4;
const GAMMA_DECADES = 2.2;
/** The penalty stops growing in a step that lengthens the wires by this share for each 1% of allowed growth. */
const BEARABLE_RISE = 0.002;

/** Wires are smoothed heavily while cells overlap, and approach true HPWL as they part. */
export function gammaAt(overflow: number): number {
  return FINAL_GAMMA * 10 ** (GAMMA_DECADES * (Math.min(1, overflow) - 0.1));
}

/**
 * The weights for the next step. The penalty grows by up to `growth`, and by less when the wires are
 * lengthening fast. Both rules use ratios alone, so they hold for a design of any size and in any units.
 */
export function nextWeights({ penalty }: Weights, last: Measure, now: Measure, growth: number): Weights {
  const rise = now.hpwl > 0 ? (now.hpwl - last.hpwl) / now.hpwl : 0;
  const pace = clamp(1 - rise / (BEARABLE_RISE * 100 * (growth - 1)), 0, 1);
  return { gamma: gammaAt(now.overflow), penalty: penalty * growth ** pace };
}

/** A stretch of the descent on one grid. */
export interface Phase {
  /** In bins per cell. */
  readonly bins: number;
  /** It ends at this overflow, but not before `minSteps`. */
  readonly until: number;
  readonly minSteps: number;
  /** Whether the cells have left their first clumps. */
  readonly parted: boolean;
}

/** While cells are still in clumps, a coarse grid resolves them as well as a fine one, and costs far less. */
const COARSE = { bins: 0.25, until: 0.4 };
const MEDIUM = { bins: 1, until: 0.2 };
/** Steps for the wires to have their say, where overflow may be low to begin with. */
const SETTLING = 20;

export function phasesOf({
  bins,
  overflow,
  start,
}: Pick<Options, 'bins' | 'overflow'> & { start: Start }): Phase[] {
  const grids = [...(start === 'current' ? [] : [COARSE]), MEDIUM, { bins, until: overflow }];
  return grids.map((grid, index) => ({
    bins: Math.min(grid.bins, bins),
    until: Math.max(grid.until, overflow),
    minSteps: index === 0 ? SETTLING : 0,
    parted: grid !== COARSE,
  }));
}
