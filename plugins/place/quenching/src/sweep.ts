import type { Random } from '@cellwright/kernel';
import { Line } from './line.js';
import type { Rearranger } from './line.js';
import type { SlotRows } from './slot-rows.js';
import { Subgroup } from './subgroup.js';

/** Cuts the array into subgroups, and has each rearranged along its rows and then along its columns. */
export class Sweeper {
  private readonly subgroup: Subgroup;
  private readonly line: Line;
  /** By row of the band: its items so far, after the changes of row. */
  private readonly rebuilt: number[][];
  /** By row: the first item that no column has taken yet, and the size of those that the current column took. */
  private readonly next: Int32Array;
  private readonly taken: Float64Array;

  constructor(
    private readonly slots: SlotRows,
    private readonly method: Rearranger,
  ) {
    this.subgroup = new Subgroup(slots);
    this.line = new Line(slots.size.length);
    this.rebuilt = slots.items.map(() => []);
    this.next = new Int32Array(slots.rows.count);
    this.taken = new Float64Array(slots.rows.count);
  }

  sweep(pitch: number, random: Random): void {
    const { slots, subgroup } = this;
    const columnCuts = cutLines(slots.columns, pitch, random);
    let firstRow = 0;
    for (const endRow of cutLines(slots.rows.count, pitch, random)) {
      subgroup.enterBand(firstRow, endRow);
      this.next.fill(0, firstRow, endRow);
      for (const endColumn of columnCuts) {
        subgroup.advanceTo(endColumn);
        this.method.prepare?.(subgroup);
        for (let row = firstRow; row < endRow; row++) this.rearrangeRow(row);
        for (let column = subgroup.firstColumn; column < endColumn; column++) this.rearrangeColumn(column);
      }
      for (; firstRow < endRow; firstRow++) {
        slots.items[firstRow] = this.rebuilt[firstRow];
        this.rebuilt[firstRow] = [];
        slots.packRow(firstRow);
      }
    }
  }

  private rearrangeRow(row: number): void {
    const { slots, subgroup, line } = this;
    const items = slots.items[row];
    const from = subgroup.from[row];
    const to = subgroup.to[row];
    if (to - from < 2 || !this.method.reorder) return;
    const offset = slots.offset[items[from]];
    line.begin(0);
    for (let at = from; at < to; at++) line.add(items[at], slots.xy[2 * items[at]]);
    this.method.reorder(line, subgroup);
    for (let at = from; at < to; at++) items[at] = line.items[at - from];
    slots.pack(row, from, to, offset);
  }

  private rearrangeColumn(column: number): void {
    const { slots, subgroup, line, next, taken } = this;
    const right = column + 1 < subgroup.endColumn ? slots.leftOf(column + 1) : Infinity;
    let rows = 0;
    let owed = 0;
    line.begin(1);
    for (let row = subgroup.firstRow; row < subgroup.endRow; row++) {
      const items = slots.items[row];
      taken[row] = 0;
      for (; next[row] < subgroup.to[row] && slots.xy[2 * items[next[row]]] < right; next[row]++) {
        line.add(items[next[row]], slots.rows.y[row]);
        taken[row] += slots.size[items[next[row]]];
      }
      if (taken[row] === 0) continue;
      rows++;
      owed += slots.owed[row];
    }
    if (rows > 1) this.method.reorder?.(line, subgroup);
    this.deal(owed / rows);
  }

  /**
   * Deals the column out to its rows from the bottom. Each gets back as much as it gave, plus what it is owed beyond
   * the mean, to the nearest item. So the error from unequal widths passes on to the next column and never adds up.
   */
  private deal(meanOwed: number): void {
    const { line, subgroup, taken } = this;
    const { size, xy, owed, rows } = this.slots;
    let at = 0;
    let due = 0;
    for (let row = subgroup.firstRow; row < subgroup.endRow; row++) {
      if (taken[row] === 0) continue;
      const isLast = rows.y[row] === line.places[line.count - 1];
      const items = this.rebuilt[row];
      const first = items.length;
      owed[row] += taken[row];
      due += owed[row] - meanOwed;
      for (; at < line.count && (isLast || size[line.items[at]] / 2 < due); at++) {
        const item = line.items[at];
        due -= size[item];
        owed[row] -= size[item];
        xy[2 * item + 1] = rows.y[row];
        let place = items.push(item) - 1;
        for (; place > first && xy[2 * items[place - 1]] > xy[2 * item]; place--)
          items[place] = items[place - 1];
        items[place] = item;
      }
    }
  }
}

/** Where subgroups end along an axis of `count` slots: `pitch` apart on average, from a random offset. */
function cutLines(count: number, pitch: number, random: Random): number[] {
  const cuts: number[] = [];
  for (let place = random.next() * pitch; place < count; place += pitch) {
    if (place >= 1) cuts.push(Math.floor(place));
  }
  return [...cuts, count];
}
