import { Column } from '../column.js';
import { clamp, overlaps } from '../geometry.js';
import type { Rect } from '../geometry.js';
import type { Layer } from '../library.js';
import { isCovered } from './region.js';

/** Where a box comes from. Faults are only ever blamed on wires, which include vias and the power grid. */
export const Origin = { Wire: 0, Pin: 1, Obstruction: 2, Blockage: 3 } as const;
export type Origin = (typeof Origin)[keyof typeof Origin];

/** Collects the boxes of one layer. */
export class BoxList {
  readonly corners = new Column(Float64Array);
  readonly origin = new Column(Uint8Array);
  readonly owner = new Column(Int32Array);
  readonly terminal = new Column(Int32Array);

  add({ x0, y0, x1, y1 }: Rect, origin: Origin, owner: number, terminal: number): void {
    if (!(x1 > x0 && y1 > y0)) return;
    this.corners.push(x0);
    this.corners.push(y0);
    this.corners.push(x1);
    this.corners.push(y1);
    this.origin.push(origin);
    this.owner.push(owner);
    this.terminal.push(terminal);
  }
}

/** Every box on one layer, in a grid of bins over the die so that its neighbours are found at once. */
export class LayerMetal {
  readonly count: number;
  readonly origin: Uint8Array;
  /** See `Owners`. */
  readonly owner: Int32Array;
  /** The pin that a box is part of, or -1. */
  readonly terminal: Int32Array;
  readonly hasWires: boolean;
  private readonly corners: Float64Array;
  private readonly binSize: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly binStart: Int32Array;
  private readonly binned: Int32Array;
  private readonly lastSeen: Int32Array;
  private searches = 0;

  /** `firstNode` numbers the boxes of all layers in one series. */
  constructor(
    readonly layer: Layer,
    list: BoxList,
    private readonly die: Rect,
    readonly firstNode: number,
  ) {
    this.count = list.origin.length;
    this.corners = list.corners.values;
    this.origin = list.origin.toArray();
    this.owner = list.owner.values;
    this.terminal = list.terminal.values;
    this.hasWires = this.origin.includes(Origin.Wire);
    this.lastSeen = new Int32Array(this.count);
    const width = die.x1 - die.x0;
    const height = die.y1 - die.y0;
    this.binSize = Math.max(Math.sqrt((width * height) / (this.count + 1)), 8 * (layer.width ?? 0), 1);
    this.columns = Math.floor(width / this.binSize) + 1;
    this.rows = Math.floor(height / this.binSize) + 1;

    const ends = new Int32Array(this.columns * this.rows + 1);
    this.forEachEntry((bin) => ends[bin]++);
    for (let bin = 1; bin < ends.length; bin++) ends[bin] += ends[bin - 1];
    this.binned = new Int32Array(ends[ends.length - 1]);
    this.forEachEntry((bin, box) => (this.binned[--ends[bin]] = box));
    this.binStart = ends;
  }

  rect(box: number): Rect {
    const { corners } = this;
    return {
      x0: corners[4 * box],
      y0: corners[4 * box + 1],
      x1: corners[4 * box + 2],
      y1: corners[4 * box + 3],
    };
  }

  conducts(box: number): boolean {
    return this.origin[box] <= Origin.Pin;
  }

  /** The boxes that meet `rect` once it has grown by `reach`, if only at a corner. */
  near(rect: Rect, reach: number = 0): number[] {
    const { corners, binned, binStart, lastSeen } = this;
    const x0 = rect.x0 - reach;
    const y0 = rect.y0 - reach;
    const x1 = rect.x1 + reach;
    const y1 = rect.y1 + reach;
    const search = ++this.searches;
    const found: number[] = [];
    const left = this.column(x0);
    const right = this.column(x1);
    for (let row = this.row(y0), top = this.row(y1); row <= top; row++) {
      const end = binStart[row * this.columns + right + 1];
      for (let entry = binStart[row * this.columns + left]; entry < end; entry++) {
        const box = binned[entry];
        const at = 4 * box;
        if (corners[at] > x1 || corners[at + 1] > y1 || corners[at + 2] < x0 || corners[at + 3] < y0)
          continue;
        if (lastSeen[box] !== search) found.push(box);
        lastSeen[box] = search;
      }
    }
    return found;
  }

  /** The metal that reaches into `rect`. A blockage is none. */
  within(rect: Rect): number[] {
    return this.near(rect).filter(
      (box) => this.origin[box] !== Origin.Blockage && overlaps(rect, this.rect(box)),
    );
  }

  /** Whether metal of the given origins fills `rect`. */
  fills(rect: Rect, ...origins: Origin[]): boolean {
    const boxes = this.near(rect).filter((box) => origins.includes(this.origin[box] as Origin));
    return isCovered(
      rect,
      boxes.map((box) => this.rect(box)),
    );
  }

  /** Whether `rect` would be metal without any wire. */
  isGiven(rect: Rect): boolean {
    return this.fills(rect, Origin.Pin, Origin.Obstruction);
  }

  private column(x: number): number {
    return clamp(Math.floor((x - this.die.x0) / this.binSize), 0, this.columns - 1);
  }

  private row(y: number): number {
    return clamp(Math.floor((y - this.die.y0) / this.binSize), 0, this.rows - 1);
  }

  private forEachEntry(visit: (bin: number, box: number) => void): void {
    const { corners } = this;
    for (let box = 0; box < this.count; box++) {
      const left = this.column(corners[4 * box]);
      const right = this.column(corners[4 * box + 2]);
      for (let row = this.row(corners[4 * box + 1]), top = this.row(corners[4 * box + 3]); row <= top; row++)
        for (let column = left; column <= right; column++) visit(row * this.columns + column, box);
    }
  }
}
