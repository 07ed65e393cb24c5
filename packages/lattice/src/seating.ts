import type { Random } from '@cellwright/kernel';
import { clamp } from '@cellwright/model';
import type { FreeRows } from '@cellwright/model';
import type { Grid } from './grid.js';
import type { Netlist } from './netlist.js';

/** The netlist's points, with a random place in the rows for each unplaced cell, or for every cell if `afresh`. */
export function startingPoints(
  netlist: Netlist,
  rows: FreeRows,
  random: Random,
  afresh: boolean,
): Float64Array {
  const xy = netlist.xy.slice();
  for (let cell = 0; cell < netlist.cells; cell++) {
    if (!afresh && Number.isFinite(xy[2 * cell] + xy[2 * cell + 1])) continue;
    const row = random.int(rows.count);
    xy[2 * cell] = rows.xAt(row, random.next() * rows.length[row]);
    xy[2 * cell + 1] = rows.y[row];
  }
  return xy;
}

/** Columns, then bands: from `low` up to, not including, `high`. */
interface Window {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/**
 * A bin for each cell: the one that it lies in, as far as capacity allows. The grid is halved again and again, and
 * the cells nearest to a cut leave an overfull side. So any start will do, even a pile on one point.
 */
export function seatCells(grid: Grid, size: Float64Array, xy: Float64Array): Int32Array {
  const { columns } = grid;
  const binOf = Int32Array.from(size, (_, cell) => grid.binAt(xy[2 * cell], xy[2 * cell + 1]));
  const lineOf = (cell: number, axis: number): number =>
    axis === 0 ? binOf[cell] % columns : Math.floor(binOf[cell] / columns);
  const capacityOf = ({ low, high }: Window): number => {
    let sum = 0;
    for (let band = low[1]; band < high[1]; band++) {
      for (let column = low[0]; column < high[0]; column++) sum += grid.capacity[band * columns + column];
    }
    return sum;
  };
  const sizeOf = (cells: readonly number[]): number => cells.reduce((sum, cell) => sum + size[cell], 0);

  const divide = (cells: number[], { low, high }: Window): void => {
    const [wide, tall] = [high[0] - low[0], high[1] - low[1]];
    if (cells.length === 0 || wide * tall === 1) {
      for (const cell of cells) binOf[cell] = low[1] * columns + low[0];
      return;
    }
    const axis = tall === 1 || (wide > 1 && wide * grid.binWidth > tall * grid.binHeight) ? 0 : 1;
    const cut = (low[axis] + high[axis]) >> 1;
    const halves = [
      { low, high: high.with(axis, cut) },
      { low: low.with(axis, cut), high },
    ];
    const [first, second] = halves.map(capacityOf);
    const total = sizeOf(cells);
    const fill = Math.max(1, total / (first + second));
    const lying = sizeOf(cells.filter((cell) => lineOf(cell, axis) < cut));
    const load = clamp(lying, total - fill * second, fill * first);
    cells.sort((a, b) => xy[2 * a + axis] - xy[2 * b + axis]);
    let count = 0;
    for (let sum = 0; count < cells.length && sum + size[cells[count]] / 2 < load;)
      sum += size[cells[count++]];
    divide(cells.slice(0, count), halves[0]);
    divide(cells.slice(count), halves[1]);
  };
  divide([...size.keys()], { low: [0, 0], high: [columns, grid.bands] });
  return binOf;
}
