import { DENSITY_MODEL, fromPotential } from '@cellwright/analytic';
import type { PotentialSolver } from '@cellwright/analytic';
import { definePlugin } from '@cellwright/kernel';
import { clamp } from '@cellwright/model';

export const pyramid = definePlugin({
  id: 'descent/pyramid',
  kind: DENSITY_MODEL,
  summary: 'Penalises the square of the surplus in bins of every size, from the finest up to the whole core.',
  create: () =>
    fromPotential(({ columns, rows, binWidth, binHeight }) => levelOf(columns, rows, binWidth * binHeight)),
});

/** A bin's potential is its surplus times its area, plus what the bins of twice the size round it have. */
function levelOf(columns: number, rows: number, binArea: number): PotentialSolver {
  if (columns * rows === 1) return (_, potential) => potential.fill(0);
  const wide = Math.ceil(columns / 2);
  const tall = Math.ceil(rows / 2);
  const solveCoarser = levelOf(wide, tall, 4 * binArea);
  const coarseSurplus = new Float64Array(wide * tall);
  const coarsePotential = new Float64Array(wide * tall);
  // Bilinear: along each axis a bin belongs by three quarters to its parent, and by one to the parent's neighbour.
  const forEachParent = (visit: (bin: number, parent: number, share: number) => void): void => {
    for (let bin = 0; bin < columns * rows; bin++) {
      const column = bin % columns;
      const row = Math.floor(bin / columns);
      const beside = clamp((column >> 1) + (column % 2 ? 1 : -1), 0, wide - 1);
      const above = clamp((row >> 1) + (row % 2 ? 1 : -1), 0, tall - 1);
      visit(bin, (row >> 1) * wide + (column >> 1), 9 / 16);
      visit(bin, (row >> 1) * wide + beside, 3 / 16);
      visit(bin, above * wide + (column >> 1), 3 / 16);
      visit(bin, above * wide + beside, 1 / 16);
    }
  };
  return (surplus, potential) => {
    coarseSurplus.fill(0);
    forEachParent((bin, parent, share) => (coarseSurplus[parent] += (share * surplus[bin]) / 4));
    solveCoarser(coarseSurplus, coarsePotential);
    for (let bin = 0; bin < potential.length; bin++) potential[bin] = (binArea * surplus[bin]) / 4;
    forEachParent((bin, parent, share) => (potential[bin] += share * coarsePotential[parent]));
  };
}
