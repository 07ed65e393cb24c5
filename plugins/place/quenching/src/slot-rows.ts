import { Grid, seatCells } from '@cellwright/lattice';
import type { FreeRows, Netlist } from '@cellwright/lattice';
import { clamp } from '@cellwright/model';

/** Blanks grow in a nearly empty core, so that their number follows the cells'. */
const MOST_BLANKS_PER_CELL = 4;
/** Cells of unequal width find their first row in bins of about this many. */
const CELLS_PER_BIN = 8;

/**
 * Each row as a sequence of items that fills it: cells, and blanks for the white space. Items are numbered as the
 * netlist's points, and blanks follow those. If all cells are one size, an item is exactly one slot of an array.
 * Otherwise rows are stretched to fit, and a column of slots is a strip as wide as the mean item.
 */
export class SlotRows {
  readonly items: number[][];
  readonly size: Float64Array;
  /** x and y of the centre of each item in turn. */
  readonly xy: Float64Array;
  /** By item: its left end, as an offset in its row. */
  readonly offset: Float64Array;
  /** By row: what the sizes of its items were multiplied by when it was last packed. */
  readonly stretch: Float64Array;
  /** By row: how much shorter its items are in sum than its fair share. */
  readonly owed: Float64Array;
  readonly columns: number;
  readonly slotWidth: number;

  constructor(
    readonly netlist: Netlist,
    readonly rows: FreeRows,
    start: Float64Array,
  ) {
    const { cells, meanSize } = netlist;
    const spare = rows.totalLength - cells * meanSize;
    const blank = Math.max(meanSize, spare / (MOST_BLANKS_PER_CELL * (cells + 16)));
    const sizes = Array.from({ length: start.length / 2 }, (_, point) => netlist.size[point] ?? 0);
    this.items = cellsByRow(netlist, rows, start).map((inRow, row) => {
      const load = inRow.reduce((sum, cell) => sum + sizes[cell], 0);
      let blanks = Math.floor((rows.length[row] - load) / blank + 1e-6);
      let filled = 0;
      const items: number[] = [];
      const padUpTo = (offset: number): void => {
        for (; blanks > 0 && filled + blank / 2 < offset; blanks--, filled += blank)
          items.push(sizes.push(blank) - 1);
      };
      for (const cell of inRow) {
        padUpTo(rows.offsetOf(row, start[2 * cell]) - sizes[cell] / 2);
        items.push(cell);
        filled += sizes[cell];
      }
      padUpTo(Infinity);
      return items;
    });
    this.size = Float64Array.from(sizes);
    this.xy = new Float64Array(2 * sizes.length);
    this.xy.set(start);
    this.offset = new Float64Array(sizes.length);
    this.stretch = new Float64Array(rows.count);

    const all = this.items.flat();
    const width = rows.box.x1 - rows.box.x0;
    const fill = this.sizeOf(all) / rows.totalLength;
    this.columns = Math.max(1, Math.round((width * all.length) / rows.totalLength));
    this.slotWidth = width / this.columns;
    this.owed = rows.length.map((length, row) => fill * length - this.sizeOf(this.items[row]));
    for (let row = 0; row < rows.count; row++) this.packRow(row);
  }

  leftOf(column: number): number {
    return this.rows.box.x0 + column * this.slotWidth;
  }

  columnOf(item: number): number {
    return clamp(Math.floor((this.xy[2 * item] - this.rows.box.x0) / this.slotWidth), 0, this.columns - 1);
  }

  packRow(row: number): void {
    const items = this.items[row];
    this.stretch[row] = this.rows.length[row] / this.sizeOf(items);
    this.pack(row, 0, items.length, 0);
  }

  /** Sets the row's items `from` up to `to` side by side, beginning at `offset`. */
  pack(row: number, from: number, to: number, offset: number): void {
    const { rows, xy, size } = this;
    const items = this.items[row];
    for (let at = from; at < to; at++) {
      const item = items[at];
      const width = this.stretch[row] * size[item];
      this.offset[item] = offset;
      xy[2 * item] = rows.xAt(row, offset + width / 2);
      xy[2 * item + 1] = rows.y[row];
      offset += width;
    }
  }

  private sizeOf(items: readonly number[]): number {
    let sum = 0;
    for (const item of items) sum += this.size[item];
    return sum;
  }
}

/** The cells of each row from left to right, near where they start, with no row overfull. */
function cellsByRow(
  { size, meanSize, uniform, cells }: Netlist,
  rows: FreeRows,
  start: Float64Array,
): number[][] {
  const roomy = rows.totalLength > meanSize * MOST_BLANKS_PER_CELL * (cells + 16);
  const width = roomy ? rows.totalLength / (cells + 1) : meanSize * (uniform ? 1 : CELLS_PER_BIN);
  const grid = new Grid(rows, width, 1);
  const binOf = seatCells(grid, size, start);
  const byRow = Array.from(rows.length, (): number[] => []);
  binOf.forEach((bin, cell) => byRow[Math.floor(bin / grid.columns)].push(cell));
  return byRow.map((inRow) => inRow.sort((a, b) => binOf[a] - binOf[b] || start[2 * a] - start[2 * b]));
}
