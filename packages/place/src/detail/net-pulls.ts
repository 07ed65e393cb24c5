import { MIRROR_Y } from '@cellwright/design';
import type { NetBoxes } from './net-boxes.js';

/**
 * A pull is six numbers: the range of the cell's corner in which the net is shortest (left, right, bottom,
 * top), the net's weight, and how far up the cell's pins on it go when the cell is turned over.
 */
const STRIDE = 6;

/**
 * What its nets ask of one cell while all others stand still. Each net is reduced to a range on either axis,
 * and that is kept until a neighbour moves, so a query is a few additions a net: the way to sift many
 * candidates before `NetBoxes` measures the good ones. Ask between proposals only.
 */
export class NetPulls {
  /** The result of `findOptimalRegion`. */
  readonly region = { x0: 0.5, y0: 0.5, x1: 0.5, y1: 0.5 };

  private readonly pulls: Float64Array;
  /** By cell: where its pulls end, when they were gathered, and what they cost where it stands. */
  private readonly end: Int32Array;
  private readonly gathered: Int32Array;
  private readonly present: Float64Array;

  constructor(private readonly boxes: NetBoxes) {
    const { cells, pins } = boxes.design;
    this.pulls = new Float64Array(STRIDE * pins.count);
    this.end = new Int32Array(cells.count);
    this.gathered = new Int32Array(cells.count);
    this.present = new Float64Array(cells.count);
  }

  /**
   * The change in weighted length if this cell alone moved; exact but for huge nets. `orientation` may
   * differ from the cell's own in MIRROR_Y only.
   */
  change(cell: number, x: number, y: number, orientation: number): number {
    if (this.gathered[cell] < this.boxes.disturbed[cell]) this.gather(cell);
    const turned = ((orientation ^ this.boxes.placement.orientation[cell]) & MIRROR_Y) >> 1;
    return this.cost(cell, x, y, turned) - this.present[cell];
  }

  /**
   * Sets `region` to the lower-left corners at which the cell's nets are shortest: the weighted medians of
   * their edges. It is the whole plane for a cell that nothing pulls.
   */
  findOptimalRegion(cell: number): void {
    if (this.gathered[cell] < this.boxes.disturbed[cell]) this.gather(cell);
    this.region.x0 = this.lowMedian(cell, 0, 1);
    this.region.x1 = -this.lowMedian(cell, 0, -1);
    this.region.y0 = this.lowMedian(cell, 2, 1);
    this.region.y1 = -this.lowMedian(cell, 2, -1);
  }

  /** Each net costs its distance from the range, and |v - low| + |v - high| is twice that plus a constant. */
  private cost(cell: number, x: number, y: number, turned: number): number {
    const { pulls } = this;
    let sum = 0;
    for (
      let at = STRIDE * this.boxes.design.cells.pinStart[cell], end = this.end[cell];
      at < end;
      at += STRIDE
    ) {
      const v = y + turned * pulls[at + 5];
      const across = Math.abs(x - pulls[at]) + Math.abs(x - pulls[at + 1]);
      sum += pulls[at + 4] * (across + Math.abs(v - pulls[at + 2]) + Math.abs(v - pulls[at + 3]));
    }
    return sum / 2;
  }

  /** The least of the edges on an axis, each times `sign`, that has half of the weight at or below it. */
  private lowMedian(cell: number, axis: number, sign: number): number {
    const { pulls } = this;
    const start = STRIDE * this.boxes.design.cells.pinStart[cell];
    const end = this.end[cell];
    // Quickselect without moving anything: the answer is above `tooLow` and at most `enough`.
    let tooLow = -Infinity;
    let enough = Infinity;
    for (let edge = 0, edges = (2 * (end - start)) / STRIDE; edge < edges; edge++) {
      const pivot = sign * pulls[start + (edge >> 1) * STRIDE + axis + (edge & 1)];
      if (pivot <= tooLow || pivot >= enough) continue;
      let surplus = 0;
      for (let at = start; at < end; at += STRIDE) {
        const below = +(sign * pulls[at + axis] <= pivot) + +(sign * pulls[at + axis + 1] <= pivot);
        surplus += pulls[at + 4] * (below - 1);
      }
      if (surplus >= 0) enough = pivot;
      else tooLow = pivot;
    }
    return start < end ? enough : -Infinity;
  }

  private gather(cell: number): void {
    const { design, placement, clock } = this.boxes;
    const { pinStart, pins } = design.cells;
    let out = STRIDE * pinStart[cell];
    for (let from = pinStart[cell], to = from; from < pinStart[cell + 1]; from = to) {
      const net = design.pins.net[pins[from]];
      while (to < pinStart[cell + 1] && design.pins.net[pins[to]] === net) to++;
      const degree = design.nets.pinStart[net + 1] - design.nets.pinStart[net];
      if (degree === to - from || !(design.nets.weight[net] > 0)) continue;
      this.boxOfOthers(cell, net, out);
      this.subtractPins(cell, from, to, out);
      this.pulls[out + 4] = design.nets.weight[net];
      out += STRIDE;
    }
    this.end[cell] = out;
    this.gathered[cell] = clock;
    this.present[cell] = this.cost(cell, placement.x[cell], placement.y[cell], 0);
  }

  private boxOfOthers(cell: number, net: number, out: number): void {
    const { box, pinXY, design } = this.boxes;
    const { pulls } = this;
    if (this.boxes.isHuge(net)) {
      for (let side = 0; side < 4; side++) pulls[out + side] = box[4 * net + side];
      return;
    }
    const cellOf = design.pins.cell;
    let left = Infinity;
    let right = -Infinity;
    let bottom = Infinity;
    let top = -Infinity;
    for (let pin = design.nets.pinStart[net], end = design.nets.pinStart[net + 1]; pin < end; pin++) {
      if (cellOf[pin] === cell) continue;
      const x = pinXY[2 * pin];
      const y = pinXY[2 * pin + 1];
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
    }
    pulls[out] = left;
    pulls[out + 1] = right;
    pulls[out + 2] = bottom;
    pulls[out + 3] = top;
  }

  /** Turns a box for the cell's pins `from` up to `to` into a range for its corner. */
  private subtractPins(cell: number, from: number, to: number, out: number): void {
    const { pinXY, placement, design } = this.boxes;
    const { pulls } = this;
    let left = Infinity;
    let right = -Infinity;
    let bottom = Infinity;
    let top = -Infinity;
    for (let at = from; at < to; at++) {
      const dx = pinXY[2 * design.cells.pins[at]] - placement.x[cell];
      const dy = pinXY[2 * design.cells.pins[at] + 1] - placement.y[cell];
      if (dx < left) left = dx;
      if (dx > right) right = dx;
      if (dy < bottom) bottom = dy;
      if (dy > top) top = dy;
    }
    pulls[out] -= left;
    pulls[out + 1] -= right;
    pulls[out + 2] -= bottom;
    pulls[out + 3] -= top;
    pulls[out + 5] = design.cells.height[cell] - bottom - top;
  }
}
