import type { BinnedCells } from './binned-cells.js';
import { DOWN, LEFT, RIGHT, UP } from './grid.js';

/** A unit of length by which a ripple leaves a bin or a row out of bounds costs this much wire. */
const HARM = 2;

export interface RippleStep {
  readonly cell: number;
  readonly direction: number;
}

/** The best way found to a bin that ends with this step. */
interface Arrival extends RippleStep {
  readonly score: number;
  /** The width of the cell that entered the present row; 0 in the first. */
  readonly inflow: number;
  readonly before?: Arrival;
}

export interface StepRules {
  gainOf(cell: number, direction: number): number;
  allows?(cell: number, direction: number): boolean;
}

/**
 * The monotone path of most gain, together with the cell that makes each step. Only steps that are allowed count, and
 * a bin that hands on a narrower or wider cell than it gets pays for any bound that this breaks. Empty if there is no way.
 */
export function planRipple(
  cells: BinnedCells,
  rules: StepRules,
  source: number,
  target: number,
): RippleStep[] {
  const { grid, bins, rows, first, next } = cells;
  const across = grid.columnOf(target) - grid.columnOf(source);
  const rise = grid.rowOf(target) - grid.rowOf(source);
  const arrivals = new Map<number, Arrival[]>();

  const stepFrom = (bin: number, direction: number): void => {
    const row = grid.rowOf(bin);
    const onward = grid.neighbour(bin, direction);
    const ways = bin === source ? [undefined] : (arrivals.get(bin) ?? []);
    const found = arrivals.get(onward) ?? [];
    const offer = (cell: number, among: readonly (Arrival | undefined)[]): void => {
      if (among.length === 0 || rules.allows?.(cell, direction) === false) return;
      const width = grid.width[cell];
      let before: Arrival | undefined;
      let most = -Infinity;
      for (const way of among) {
        let harm = bins.overshoot(bin, (way ? grid.width[way.cell] : 0) - width);
        if (direction >= DOWN) harm += rows.overshoot(row, (way?.inflow ?? 0) - width);
        const score = (way?.score ?? 0) - HARM * harm;
        if (score <= most) continue;
        most = score;
        before = way;
      }
      const inflow = direction >= DOWN ? width : (before?.inflow ?? 0);
      found.push({ cell, direction, before, inflow, score: most + rules.gainOf(cell, direction) });
    };
    for (let cell = first[bin]; cell >= 0; cell = next[cell]) offer(cell, ways);
    // The cell that has just come may also go on. Its gain from where it stands now serves as an estimate.
    // Whether it is allowed to cannot be told from there, so under such rules it goes on only through empty bins.
    const leader = bestOf(arrivals.get(bin) ?? [], ({ score }) => score);
    if (leader && (!rules.allows || first[bin] < 0)) offer(leader.cell, [leader]);
    arrivals.set(onward, found);
  };

  for (let up = 0; up <= Math.abs(rise); up++) {
    for (let along = 0; along <= Math.abs(across); along++) {
      const bin = source + up * Math.sign(rise) * grid.columns + along * Math.sign(across);
      if (along < Math.abs(across)) stepFrom(bin, across > 0 ? RIGHT : LEFT);
      if (up < Math.abs(rise)) stepFrom(bin, rise > 0 ? UP : DOWN);
    }
  }
  const worth = ({ score, cell, inflow }: Arrival): number =>
    score -
    HARM *
      (bins.overshoot(target, grid.width[cell]) + (inflow && rows.overshoot(grid.rowOf(target), inflow)));
  const steps: RippleStep[] = [];
  for (let step = bestOf(arrivals.get(target) ?? [], worth); step; step = step.before) steps.unshift(step);
  return steps;
}

function bestOf(ways: readonly Arrival[], worth: (way: Arrival) => number): Arrival | undefined {
  return ways.length > 0 ? ways.reduce((best, way) => (worth(way) > worth(best) ? way : best)) : undefined;
}
