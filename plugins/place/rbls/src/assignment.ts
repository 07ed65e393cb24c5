import { LEFT, RIGHT } from '@cellwright/bins';
import type { BinGrid, BinnedCells } from '@cellwright/bins';
import type { Random } from '@cellwright/kernel';
import { firstIndex } from '@cellwright/model';

/** Draws bins in proportion to their free sites. */
export function randomBins({ capacity }: BinGrid, random: Random): () => number {
  let total = 0;
  const upTo = capacity.map((free) => (total += free));
  return () => {
    const drawn = random.next() * total;
    return firstIndex(upTo.length - 1, (bin) => upTo[bin] > drawn);
  };
}

/** Scatters the cells of each coarse bin over the finer bins under it. */
export function finerBins(coarse: BinnedCells, grid: BinGrid, random: Random): (cell: number) => number {
  const { centres, binWidth, binHeight } = coarse.grid;
  const along = (cell: number, axis: number, size: number): number =>
    grid.nearest(axis, centres[axis][coarse.spot[2 * cell + axis]] + size * random.between(-0.5, 0.5));
  return (cell) => along(cell, 1, binHeight) * grid.columns + along(cell, 0, binWidth);
}

/** A place in the cell's bin: the harder its nets pull to one side, the nearer to that side. */
export function pulledX({ grid, spot, gain }: BinnedCells, cell: number): number {
  const pull = gain[4 * cell + RIGHT] - gain[4 * cell + LEFT];
  return grid.centres[0][spot[2 * cell]] + (grid.binWidth * pull) / (2 * (Math.abs(pull) + 2));
}
