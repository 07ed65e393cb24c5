import { unbin } from '@cellwright/bins';
import type { BinGrid, BinnedCells } from '@cellwright/bins';
import { copyPlacement, HUGE_NET_DEGREE, netDegree, pinX } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';

/** The second sweep knows the order that the first gave to the other rows. */
const SWEEPS = 2;

/** The placement that the search sees: each cell on the middle of its bin. */
export function atBinCentres(design: Design, base: Placement, { grid, spot }: BinnedCells): Placement {
  const placement = copyPlacement(base);
  for (const cell of grid.cells) {
    placement.x[cell] = grid.centres[0][spot[2 * cell]] - design.cells.width[cell] / 2;
    placement.y[cell] = grid.centres[1][spot[2 * cell + 1]] - design.cells.height[cell] / 2;
  }
  return placement;
}

/** For pictures: the cells of each bin strewn evenly over it, by multiples of two irrational numbers. */
export function acrossBins(
  design: Design,
  base: Placement,
  grid: BinGrid,
  binOf: (cell: number) => number,
): Placement {
  const placement = copyPlacement(base);
  const { width, height } = design.cells;
  for (const cell of grid.cells) {
    const across = (((cell * Math.SQRT2) % 1) - 0.5) * Math.max(0, grid.binWidth - width[cell]);
    const up = (((cell * Math.E) % 1) - 0.5) * Math.max(0, grid.binHeight - height[cell]);
    placement.x[cell] = grid.centres[0][grid.columnOf(binOf(cell))] + across - width[cell] / 2;
    placement.y[cell] = grid.centres[1][grid.rowOf(binOf(cell))] + up - height[cell] / 2;
  }
  return placement;
}

/** Section 4.1: each row is filled from the left, bin by bin, and the next cell of a bin is the one most drawn to the left. */
export function toRows(design: Design, base: Placement, cells: BinnedCells): Placement {
  const { grid, first, next } = cells;
  const rank = new Float64Array(design.cells.count);
  const lay = (): Placement =>
    unbin(design, base, cells, (cell) => grid.centres[0][cells.spot[2 * cell]] + rank[cell] * grid.binWidth);
  let placement = lay();
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let bin = 0; bin < grid.count; bin++) {
      const waiting: number[] = [];
      for (let cell = first[bin]; cell >= 0; cell = next[cell]) waiting.push(cell);
      const start = Math.min(...waiting.map((cell) => placement.x[cell]));
      for (let taken = 0; waiting.length > 0;) {
        const urges = waiting.map(
          (cell) =>
            urgeOf(design, placement, cell, waiting, start + taken, start + cells.bins.load[bin]) /
            (grid.width[cell] || 1),
        );
        const [cell] = waiting.splice(urges.indexOf(Math.max(...urges)), 1);
        placement.x[cell] = start + taken;
        rank[cell] = (taken + grid.width[cell] / 2) / (cells.bins.load[bin] || 1) - 0.5;
        taken += grid.width[cell];
      }
    }
    placement = lay();
  }
  return placement;
}

/** What the cell's nets gain, for each unit of length, if it comes at `from` and not towards `to`. */
function urgeOf(
  design: Design,
  placement: Placement,
  cell: number,
  waiting: readonly number[],
  from: number,
  to: number,
): number {
  const { cells, nets, pins } = design;
  const shareBefore = (x: number): number => (x <= from ? 0 : x >= to ? 1 : (x - from) / (to - from));
  let urge = 0;
  for (const own of cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1])) {
    const net = pins.net[own];
    if (netDegree(design, net) > HUGE_NET_DEGREE) continue;
    let left = Infinity;
    let right = -Infinity;
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
      if (pins.cell[pin] === cell) continue;
      const x = waiting.includes(pins.cell[pin]) ? (from + to) / 2 : pinX(design, placement, pin);
      if (x < left) left = x;
      if (x > right) right = x;
    }
    if (left <= right) urge += nets.weight[net] * (1 - shareBefore(right) - shareBefore(left));
  }
  return urge;
}
