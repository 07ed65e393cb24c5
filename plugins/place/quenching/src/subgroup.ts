import type { SlotRows } from './slot-rows.js';

/** The items between two pairs of cut lines, and what lies outside them of each of their nets. */
export class Subgroup {
  /** Its rows and columns, each from the first up to, not including, the end. */
  firstRow = 0;
  endRow = 0;
  firstColumn = 0;
  endColumn = 0;
  /** By row: its items are `slots.items[row]` from `from[row]` up to, not including, `to[row]`. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The cut lines: left, right, bottom and top. */
  readonly cuts = new Float64Array(4);
  /** The same four sides of each net in turn, round its points outside. Inside out if it has none. */
  readonly outside: Float64Array;
  /** The cells inside: the first `cellCount`. */
  readonly cells: Int32Array;
  cellCount = 0;
  /** By item and by net: the last `stamp` under which it belonged here. */
  private readonly itemMark: Float64Array;
  private readonly netMark: Float64Array;
  private stamp = 0;

  constructor(private readonly slots: SlotRows) {
    this.from = new Int32Array(slots.rows.count);
    this.to = new Int32Array(slots.rows.count);
    this.outside = new Float64Array(4 * slots.netlist.nets);
    this.cells = new Int32Array(slots.netlist.cells);
    this.itemMark = new Float64Array(slots.size.length);
    this.netMark = new Float64Array(slots.netlist.nets);
  }

  /** Goes to the left end of a band of rows. */
  enterBand(firstRow: number, endRow: number): void {
    const { y, height } = this.slots.rows;
    this.firstRow = firstRow;
    this.endRow = endRow;
    this.endColumn = 0;
    this.to.fill(0, firstRow, endRow);
    this.cuts[2] = y[firstRow] - height / 2;
    this.cuts[3] = y[endRow - 1] + height / 2;
  }

  /** Becomes the next subgroup to the right. */
  advanceTo(endColumn: number): void {
    const { slots, cells, cuts } = this;
    const { cellStart, cellNets } = slots.netlist;
    const stamp = ++this.stamp;
    this.firstColumn = this.endColumn;
    this.endColumn = endColumn;
    cuts[0] = slots.leftOf(this.firstColumn);
    cuts[1] = slots.leftOf(endColumn);
    const right = endColumn < slots.columns ? cuts[1] : Infinity;
    let count = 0;
    for (let row = this.firstRow; row < this.endRow; row++) {
      const items = slots.items[row];
      let at = (this.from[row] = this.to[row]);
      for (; at < items.length && slots.xy[2 * items[at]] < right; at++) {
        this.itemMark[items[at]] = stamp;
        if (items[at] < cells.length) cells[count++] = items[at];
      }
      this.to[row] = at;
    }
    this.cellCount = count;
    for (let index = 0; index < count; index++) {
      for (let at = cellStart[cells[index]], end = cellStart[cells[index] + 1]; at < end; at++) {
        if (this.netMark[cellNets[at]] !== stamp) this.measure(cellNets[at]);
      }
    }
  }

  private measure(net: number): void {
    const { netStart, netPoints } = this.slots.netlist;
    const { xy } = this.slots;
    const { itemMark, stamp, outside } = this;
    let left = Infinity;
    let right = -Infinity;
    let bottom = Infinity;
    let top = -Infinity;
    for (let pin = netStart[net], end = netStart[net + 1]; pin < end; pin++) {
      const point = netPoints[pin];
      if (itemMark[point] === stamp) continue;
      const x = xy[2 * point];
      const y = xy[2 * point + 1];
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
    }
    this.netMark[net] = stamp;
    outside[4 * net] = left;
    outside[4 * net + 1] = right;
    outside[4 * net + 2] = bottom;
    outside[4 * net + 3] = top;
  }
}
