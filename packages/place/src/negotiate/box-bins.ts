import { clamp } from '@cellwright/design';
import type { Rect } from '@cellwright/design';

/** Boxes along x or along y. A box may start at `low`, at whole steps after it, and no later than `high`. */
export interface BoxAxis {
  readonly at: Float64Array;
  readonly size: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** 0 for a box that is on no grid. */
  readonly step: Float64Array;
}

export type BoxAxes = readonly [x: BoxAxis, y: BoxAxis];

export function emptyBoxAxes(count: number): BoxAxes {
  const column = (): Float64Array => new Float64Array(count);
  const axis = (): BoxAxis => ({
    at: column(),
    size: column(),
    low: column(),
    high: column(),
    step: column(),
  });
  return [axis(), axis()];
}

/** Makes a box an obstacle. */
export function pinDown([x, y]: BoxAxes, box: number, { x0, y0, x1, y1 }: Rect): void {
  for (const edges of [x.at, x.low, x.high]) edges[box] = x0;
  for (const edges of [y.at, y.low, y.high]) edges[box] = y0;
  x.size[box] = x1 - x0;
  y.size[box] = y1 - y0;
}

/** Bins grow in a nearly empty area, so that their number follows the boxes'. */
const MOST_BINS_PER_BOX = 4;

/** Finds the boxes near a place. Each is listed in every bin that it touches: remove it before it moves. */
export class BoxBins {
  /** The result of `gather`. */
  readonly found: Int32Array;
  private readonly bins: number[][];
  private readonly left: number;
  private readonly bottom: number;
  private readonly side: number;
  private readonly columns: number;
  private readonly rows: number;
  private readonly seen: Int32Array;
  private search = 0;

  constructor(
    private readonly axes: BoxAxes,
    side: number,
  ) {
    const [x, y] = axes;
    const count = x.at.length;
    const start = ({ low }: BoxAxis): number => low.reduce((least, at) => Math.min(least, at));
    const end = ({ high, size }: BoxAxis): number =>
      high.reduce((most, at, box) => Math.max(most, at + size[box]), -Infinity);
    this.left = start(x);
    this.bottom = start(y);
    const width = end(x) - this.left;
    const height = end(y) - this.bottom;
    this.side = Math.max(side, Math.sqrt((width * height) / (MOST_BINS_PER_BOX * count)));
    this.columns = Math.floor(width / this.side) + 1;
    this.rows = Math.floor(height / this.side) + 1;
    this.bins = Array.from({ length: this.columns * this.rows }, (): number[] => []);
    this.found = new Int32Array(count);
    this.seen = new Int32Array(count);
    for (let box = 0; box < count; box++) this.add(box);
  }

  add(box: number): void {
    this.forEachBin(box, 0, (members) => members.push(box));
  }

  remove(box: number): void {
    this.forEachBin(box, 0, (members) => {
      members[members.indexOf(box)] = members[members.length - 1];
      members.pop();
    });
  }

  /** Fills `found` with the other boxes that are nearer to `box` than `reach` on both axes. Returns how many. */
  gather(box: number, reach: number): number {
    const { found, seen } = this;
    const [x, y] = this.axes;
    const x0 = x.at[box] - reach;
    const y0 = y.at[box] - reach;
    const x1 = x.at[box] + x.size[box] + reach;
    const y1 = y.at[box] + y.size[box] + reach;
    const search = ++this.search;
    let count = 0;
    seen[box] = search;
    this.forEachBin(box, reach, (members) => {
      for (const other of members) {
        if (seen[other] === search) continue;
        seen[other] = search;
        if (x.at[other] >= x1 || x.at[other] + x.size[other] <= x0) continue;
        if (y.at[other] < y1 && y.at[other] + y.size[other] > y0) found[count++] = other;
      }
    });
    return count;
  }

  private forEachBin(box: number, reach: number, visit: (members: number[]) => void): void {
    const { side, columns, rows } = this;
    const [x, y] = this.axes;
    const left = x.at[box] - this.left;
    const bottom = y.at[box] - this.bottom;
    const first = clamp(Math.floor((left - reach) / side), 0, columns - 1);
    const last = clamp(Math.floor((left + x.size[box] + reach) / side), 0, columns - 1);
    const top = clamp(Math.floor((bottom + y.size[box] + reach) / side), 0, rows - 1);
    for (let row = clamp(Math.floor((bottom - reach) / side), 0, rows - 1); row <= top; row++) {
      for (let column = first; column <= last; column++) visit(this.bins[row * columns + column]);
    }
  }
}
