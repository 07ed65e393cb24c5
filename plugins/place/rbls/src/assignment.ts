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
