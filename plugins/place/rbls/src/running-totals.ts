import type { BinnedCells } from '@cellwright/bins';
import { clamp } from '@cellwright/model';

/** A bin answers for the excess of a stretch of its row: itself, and this many bins on each side. */
const REACH = 2;
/** The share of that excess by which its bounds give way at each correction. */
const GAIN = 0.25;

/**
 * Keeps the running total of each row near its due. A bin must have leeway for whole cells to move, but short wires
 * would have every bin in the middle use it, and in a row those excesses add up: cells would end far from their bins.
 * So bounds are tightened where a stretch is too full or too empty, and eased again where it is not.
 */
export class RunningTotals {
  private readonly loosest: { readonly lower: Float64Array; readonly upper: Float64Array };
  private readonly due: Float64Array;
  private readonly rowLimit: Float64Array;

  constructor(
    private readonly cells: BinnedCells,
    density = 0,
  ) {
    const { bins, grid } = cells;
    this.loosest = { lower: bins.lower.slice(), upper: bins.upper.slice() };
    this.rowLimit = cells.rows.upper.slice();
    this.due = grid.capacity.map((free) => free * Math.max(grid.utilisation, density));
  }

  /** Lets each row hold `spare` more than it should. Bins and rows may be out of bounds afterwards. */
  correct(spare: number): void {
    const { due, loosest } = this;
    const { bins, rows, grid } = this.cells;
    this.rowLimit.forEach((limit, row) => rows.setBounds(row, rows.lower[row], limit + spare));
    for (let bin = 0; bin < grid.count; bin++) {
      const column = grid.columnOf(bin);
      const first = bin - Math.min(REACH, column);
      const last = bin + Math.min(REACH, grid.columns - 1 - column);
      let excess = 0;
      for (let other = first; other <= last; other++) excess += bins.load[other] - due[other];
      const step = (GAIN * excess) / (last - first + 1);
      const lower = loosest.lower[bin] > 0 ? clamp(bins.lower[bin] - step, loosest.lower[bin], due[bin]) : 0;
      bins.setBounds(bin, lower, clamp(bins.upper[bin] - step, due[bin], loosest.upper[bin]));
    }
  }
}
