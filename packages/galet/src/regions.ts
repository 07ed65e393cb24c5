import { cellAreas } from '@cellwright/graph';
import { clamp, middleOf } from '@cellwright/model';
import type { Design, Point } from '@cellwright/model';
import type { Tiling } from './tiling.js';

/** Cells that move as one: a cluster, or the clusters of a group. */
export type Unit = readonly number[];

/** An overflow of this many mean cells costs twice as much for each as the first does, so that piles run off. */
const PILE = 4;

export interface Occupancy {
  readonly tiling: Tiling;
  /** The cells that may move. */
  readonly movable: Int32Array;
  /** By cell: its centre, and its region or -1. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly of: Int32Array;
  /** The cell area that a region may hold, given what it holds now. */
  readonly allowed: (region: number, load: number) => number;
  /** Whether cells lie on the middles of their regions, as they do between cuts. */
  readonly gathered: boolean;
}

/** Which region each cell is in, and how full that makes them. */
export class Regions {
  readonly tiling: Tiling;
  readonly movable: Int32Array;
  /** By region. */
  readonly allowed: Float64Array;
  /** By cell. */
  readonly area: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly of: Int32Array;
  private readonly gathered: boolean;
  private readonly load: Float64Array;
  private readonly meanArea: number;

  constructor(design: Design, occupancy: Occupancy) {
    this.tiling = occupancy.tiling;
    this.movable = occupancy.movable;
    this.x = occupancy.x;
    this.y = occupancy.y;
    this.of = occupancy.of;
    this.gathered = occupancy.gathered;
    this.area = cellAreas(design);
    this.load = new Float64Array(this.tiling.rects.length);
    this.of.forEach((region, cell) => {
      if (region >= 0) this.load[region] += this.area[cell];
    });
    this.meanArea = this.areaOf(this.movable) / this.movable.length || 1;
    this.allowed = this.load.map((load, region) => occupancy.allowed(region, load));
  }

  /** Where in the region a cell lies that would like to be at (x, y). */
  pointIn(region: number, x: number, y: number): Point {
    const rect = this.tiling.rects[region];
    if (this.gathered) return { x: middleOf(rect, 0), y: middleOf(rect, 1) };
    return { x: clamp(x, rect.x0, rect.x1), y: clamp(y, rect.y0, rect.y1) };
  }

  areaOf(cells: Iterable<number>): number {
    let total = 0;
    for (const cell of cells) total += this.area[cell];
    return total;
  }

  /** The paper's size term for the region with `added` more area, in mean cells. */
  overflow(region: number, added = 0): number {
    const cells = Math.max(0, this.load[region] + added - this.allowed[region]) / this.meanArea;
    return cells * (1 + cells / PILE);
  }

  /** Adds the cells to their regions' loads (`sign` 1) or takes them out (-1). Returns the change in overflow. */
  count(unit: Unit, sign: number): number {
    let change = 0;
    for (const cell of unit) {
      const region = this.of[cell];
      change += this.overflow(region, sign * this.area[cell]) - this.overflow(region);
      this.load[region] += sign * this.area[cell];
    }
    return change;
  }

  /** Gathers the cells on a point of a region. Returns the way back. */
  move(unit: Unit, to: Spot): () => void {
    const before = unit.map((cell): Spot => ({ region: this.of[cell], x: this.x[cell], y: this.y[cell] }));
    const put = (spotOf: (at: number) => Spot): void => {
      this.count(unit, -1);
      unit.forEach((cell, at) => ({ region: this.of[cell], x: this.x[cell], y: this.y[cell] } = spotOf(at)));
      this.count(unit, 1);
    };
    put(() => to);
    return () => put((at) => before[at]);
  }
}

export interface Spot {
  readonly region: number;
  readonly x: number;
  readonly y: number;
}
