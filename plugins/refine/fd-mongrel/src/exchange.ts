import { DOWN, LEFT, RIGHT, UP } from '@cellwright/bins';
import type { BinnedCells, Positions } from '@cellwright/bins';

/** The wire that it costs a legalizer to make room, for each unit by which the widths of a pair differ. */
const MAKING_ROOM = 1.5;

/**
 * Mongrel's partitioning between neighbouring bins, at true places: a cell that is drawn to the next bin trades places
 * with the cell there that gains most by it. No bound gets worse, and no limit is broken. Returns the pairs exchanged.
 */
export async function exchangeNeighbours(
  cells: BinnedCells,
  positions: Positions,
  passes: number,
  proceed: () => Promise<boolean>,
): Promise<number> {
  const { grid, bins, rows, first, next } = cells;

  const exchange = (cell: number, direction: number): boolean => {
    const from = cells.bin[cell];
    const to = grid.neighbour(from, direction);
    let partner = -1;
    let most = 1e-6 * grid.meanWidth;
    for (let other = first[to]; other >= 0; other = next[other]) {
      const flow = grid.width[cell] - grid.width[other];
      if (bins.worsening(from, to, flow) > 0) continue;
      if (direction >= DOWN && rows.worsening(grid.rowOf(from), grid.rowOf(to), flow) > 0) continue;
      const gain = positions.swapGain(cell, other) - MAKING_ROOM * Math.abs(flow);
      if (gain <= most || !positions.allowsSwap(cell, other)) continue;
      partner = other;
      most = gain;
    }
    if (partner < 0) return false;
    positions.swap(cell, partner);
    cells.step(cell, direction);
    cells.step(partner, direction ^ 1);
    return true;
  };
  const isInside = (cell: number, direction: number): boolean => {
    const along = cells.spot[2 * cell + (direction >> 1)] + (direction & 1 ? 1 : -1);
    return along >= 0 && along < grid.centres[direction >> 1].length;
  };

  let exchanged = 0;
  for (let pass = 0, before = -1; pass < passes && exchanged > before && (await proceed()); pass++) {
    before = exchanged;
    for (const cell of grid.cells) {
      const traded = [LEFT, RIGHT, DOWN, UP].some(
        (direction) =>
          isInside(cell, direction) && positions.gainOf(cell, direction) > 0 && exchange(cell, direction),
      );
      exchanged += Number(traded);
    }
  }
  return exchanged;
}
