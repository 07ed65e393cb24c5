import type { Options } from './options.js';
import type { Start } from './start.js';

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
