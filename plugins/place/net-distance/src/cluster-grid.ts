import { longerAxis, middleOf, splitRect } from '@cellwright/model';
import type { Axis, CellCentres, Rect } from '@cellwright/model';

/** Shares a cluster's cells between two slots, whose middles on the axis are `sides`. */
export type Split = (cells: Int32Array, axis: Axis, sides: [number, number]) => [Int32Array, Int32Array];

/** Slots of equal free area, numbered row by row, with one cluster in each. */
export class ClusterGrid {
  level = 0;
  columns = 1;
  rows = 1;
  rects: Rect[];
  clusters: Int32Array[];

  constructor(
    private readonly centres: CellCentres,
    private readonly area: Rect,
  ) {
    this.rects = [area];
    this.clusters = [centres.movable];
  }

  /** Puts each cell on the middle of its slot. */
  gather(): void {
    this.clusters.forEach((cells, slot) => this.centres.gather(cells, this.rects[slot]));
  }

  /** Halves every slot and its cluster. Each split sees where the earlier ones put their cells. */
  split(split: Split): void {
    this.halveSlots((cells, axis, rects) => {
      const halves = split(cells, axis, [middleOf(rects[0], axis), middleOf(rects[1], axis)]);
      halves.forEach((half, side) => this.centres.gather(half, rects[side]));
      return halves;
    });
  }

  /** Halves every cluster by where its cells are, and leaves them there. */
  splitByPlace(): void {
    this.halveSlots((cells, axis) => this.centres.halve(cells, axis));
  }

  private halveSlots(halve: (cells: Int32Array, axis: Axis, rects: Rect[]) => Int32Array[]): void {
    const { x0, y0, x1, y1 } = this.area;
    const axis = longerAxis({ x0: 0, y0: 0, x1: (x1 - x0) / this.columns, y1: (y1 - y0) / this.rows });
    const rects = new Array<Rect>(2 * this.rects.length);
    const clusters = new Array<Int32Array>(rects.length);
    this.rects.forEach((rect, slot) => {
      const parts = splitRect(rect, axis, this.centres.supply.cutAt(rect, axis, 0.5));
      halve(this.clusters[slot], axis, parts).forEach((half, side) => {
        const child = axis === 0 ? 2 * slot + side : 2 * slot - (slot % this.columns) + side * this.columns;
        rects[child] = parts[side];
        clusters[child] = half;
      });
    });
    this.rects = rects;
    this.clusters = clusters;
    if (axis === 0) this.columns *= 2;
    else this.rows *= 2;
    this.level++;
  }
}
