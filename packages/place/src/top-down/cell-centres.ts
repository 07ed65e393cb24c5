import {
  clamp,
  copyPlacement,
  footprints,
  freshPlacement,
  hpwl,
  movableCells,
  netDegree,
  pinX,
  pinY,
} from '@cellwright/design';
import type { Design, Placement, Rect } from '@cellwright/design';
import { HUGE_NET_DEGREE } from '../detail/net-boxes.js';
import { longerAxis, middleOf, RowSupply, splitRect } from './row-supply.js';
import type { Axis } from './row-supply.js';

const AXES = [0, 1] as const;

/** The working model of a top-down placer: each movable cell is a point, with all its pins on it. */
export class CellCentres {
  readonly movable: Int32Array;
  readonly supply: RowSupply;
  /** By cell: the row area that it takes. */
  readonly area: Float64Array;
  /** By axis, then by cell. */
  readonly at: readonly [Float64Array, Float64Array];
  /** By axis: where a pin is, or NaN for that of an unplaced port. */
  readonly pinAt: readonly ((pin: number) => number)[];
  private readonly start: Placement;

  /** Movable cells start in the middle of the core. `keepOut` is left empty, as obstacles are. */
  constructor(
    readonly design: Design,
    placement: Placement,
    keepOut: readonly Rect[] = [],
  ) {
    const { cells, pins } = design;
    const { width, height } = footprints(design);
    this.start = freshPlacement(design, placement);
    this.movable = movableCells(design);
    this.supply = new RowSupply(design, placement, keepOut);
    this.area = width.map((wide, cell) => wide * height[cell]);
    this.at = [new Float64Array(cells.count), new Float64Array(cells.count)];
    // A fixed cell stays at zero, and its pins' offsets are their whole positions.
    this.pinAt = [pinX, pinY].map((position, axis) => {
      const at = this.at[axis];
      const offset = pins.dx.map((_, pin) =>
        cells.fixed[pins.cell[pin]] ? position(design, placement, pin) : 0,
      );
      return (pin) => at[pins.cell[pin]] + offset[pin];
    });
    this.gather(this.movable, this.supply.core);
  }

  areaOf(cells: Iterable<number>): number {
    let total = 0;
    for (const cell of cells) total += this.area[cell];
    return total;
  }

  /** The middle of the core, as much of it as the cells fill to `density`. */
  areaFilledTo(density: number): Rect {
    return this.supply.middleHolding(this.areaOf(this.movable) / density);
  }

  /** Puts the cells on the middle of the box. */
  gather(cells: Iterable<number>, rect: Rect): void {
    const [x, y] = [middleOf(rect, 0), middleOf(rect, 1)];
    for (const cell of cells) {
      this.at[0][cell] = x;
      this.at[1][cell] = y;
    }
  }

  /** Spreads the cells over the box, each towards the side that its nets pull it to. */
  settle(cells: Int32Array, rect: Rect): void {
    const pulls = AXES.map((axis) => Array.from(cells, (cell) => this.pull(cell, axis)));
    for (const axis of AXES) cells.forEach((cell, index) => (this.at[axis][cell] = pulls[axis][index]));
    this.spread(cells, rect);
  }

  /** Spreads the cells evenly over the free area of the box, keeping their order on each axis as far as it can. */
  spread(cells: Int32Array, rect: Rect): void {
    if (cells.length < 2) {
      for (const cell of cells)
        for (const axis of AXES) this.at[axis][cell] = this.supply.cutAt(rect, axis, 0.5);
      return;
    }
    const axis = longerAxis(rect);
    const halves = this.halve(cells, axis);
    const share = this.areaOf(halves[0]) / this.areaOf(cells) || 0.5;
    const rects = splitRect(rect, axis, this.supply.cutAt(rect, axis, share));
    halves.forEach((half, side) => this.spread(half, rects[side]));
  }

  /** The cells in order along the axis, in two lists of about equal area. Neither is empty if there are two cells. */
  halve(cells: Int32Array, axis: Axis): [Int32Array, Int32Array] {
    const at = this.at[axis];
    const sorted = cells.toSorted((a, b) => at[a] - at[b]);
    let room = this.areaOf(cells) / 2 - this.area[sorted[0]];
    let count = 1;
    while (count < cells.length - 1 && this.area[sorted[count]] <= 2 * room)
      room -= this.area[sorted[count++]];
    return [sorted.subarray(0, count), sorted.subarray(count)];
  }

  toPlacement(): Placement {
    const { width, height } = this.design.cells;
    const { x0, y0, x1, y1 } = this.supply.core;
    const placement = copyPlacement(this.start);
    for (const cell of this.movable) {
      placement.x[cell] = clamp(this.at[0][cell] - width[cell] / 2, x0, x1 - width[cell]);
      placement.y[cell] = clamp(this.at[1][cell] - height[cell] / 2, y0, y1 - height[cell]);
    }
    return placement;
  }

  /** A progress event for the placement as it stands. */
  progress(fraction: number): {
    type: 'progress';
    fraction: number;
    values: { hpwl: number };
    snapshot: () => Placement;
  } {
    const placement = this.toPlacement();
    const values = { hpwl: hpwl(this.design, placement) };
    return { type: 'progress', fraction: Math.min(1, fraction), values, snapshot: () => placement };
  }

  /** The cell's coordinate, plus the weight of the nets that lie wholly after it, less that of those before it. */
  private pull(cell: number, axis: Axis): number {
    const { cells, nets, pins } = this.design;
    const here = this.at[axis][cell];
    let pull = 0;
    for (let at = cells.pinStart[cell]; at < cells.pinStart[cell + 1]; at++) {
      const net = pins.net[cells.pins[at]];
      if (netDegree(this.design, net) > HUGE_NET_DEGREE) continue;
      let [before, after] = [0, 0];
      for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
        if (this.pinAt[axis](pin) < here) before = 1;
        if (this.pinAt[axis](pin) > here) after = 1;
      }
      pull += nets.weight[net] * (after - before);
    }
    return here + pull;
  }
}
