import type { Boxes } from '@cellwright/design';

/** The `owner` of a tile of white space, and a stitch that leads off the plane. */
export const NO_TILE = -1;

/**
 * Corner stitching (Ousterhout, 1984). The whole plane is cut into solid tiles, one for each box, and tiles of white
 * space, each as wide and then as tall as it can be. Tiles are numbered by their bottom edge, then from the left.
 * Edges meet only where their coordinates are equal. One plane serves many floorplans without allocating.
 */
export class TilePlane {
  count = 0;
  readonly x0: Float64Array;
  readonly y0: Float64Array;
  readonly x1: Float64Array;
  readonly y1: Float64Array;
  /** The box that the tile is, or `NO_TILE`. */
  readonly owner: Int32Array;
  /** The stitches: the topmost right and rightmost top neighbour, the lowest left and leftmost bottom one. */
  readonly right: Int32Array;
  readonly top: Int32Array;
  readonly left: Int32Array;
  readonly bottom: Int32Array;
  /** By box. */
  readonly tileOf: Int32Array;

  /** The boxes by bottom edge, then from the left. It is kept, as the next floorplan is much like the last. */
  private readonly order: Int32Array;
  /** The tiles that the sweep line crosses, from the left: just below it, and just above. */
  private below: Int32Array;
  private above: Int32Array;
  private aboveCount = 0;
  private cursor = 0;

  constructor(private readonly boxes: number) {
    const most = 4 * boxes + 2;
    [this.x0, this.y0, this.x1, this.y1] = [0, 1, 2, 3].map(() => new Float64Array(most));
    [this.owner, this.right, this.top, this.left, this.bottom] = [0, 1, 2, 3, 4].map(
      () => new Int32Array(most),
    );
    [this.below, this.above] = [new Int32Array(2 * boxes + 1), new Int32Array(2 * boxes + 1)];
    this.tileOf = new Int32Array(boxes);
    this.order = Int32Array.from({ length: boxes }, (_, box) => box);
  }

  /** Sweeps upwards over boxes that have area and do not overlap. */
  build(boxes: Boxes): void {
    const { order, owner, x0, x1, y1 } = this;
    this.sort(boxes);
    this.count = 0;
    this.above[0] = this.open(NO_TILE, -Infinity, -Infinity, Infinity, Infinity);
    this.left[0] = this.bottom[0] = NO_TILE;
    this.aboveCount = 1;
    let [next, closing] = [0, Infinity];
    while (next < this.boxes || closing < Infinity) {
      const y = next < this.boxes ? Math.min(closing, boxes.y0[order[next]]) : closing;
      const below = this.above;
      const belowCount = this.aboveCount;
      this.above = this.below;
      this.below = below;
      this.aboveCount = this.cursor = 0;
      closing = Infinity;
      // Merge the solid tiles that go on with those that start here, and fill the gaps with space.
      for (let at = 0, x = -Infinity; ;) {
        while (at < belowCount && (owner[below[at]] === NO_TILE || y1[below[at]] <= y)) at++;
        const box = next < this.boxes && boxes.y0[order[next]] <= y ? order[next] : -1;
        const starts = box >= 0 && (at === belowCount || boxes.x0[box] < x0[below[at]]);
        const edge = starts ? boxes.x0[box] : at < belowCount ? x0[below[at]] : Infinity;
        if (edge > x) this.addSpace(x, edge, y);
        if (edge === Infinity) break;
        const tile = starts ? this.open(box, edge, y, boxes.x1[box], boxes.y1[box]) : below[at++];
        if (starts) this.tileOf[order[next++]] = tile;
        this.append(tile, y);
        x = x1[tile];
        if (y1[tile] < closing) closing = y1[tile];
      }
      this.close(belowCount, y);
    }
  }

  /** The tile that holds the point, found by following stitches from `tile`. Tiles own their lower and left edges. */
  locate(tile: number, x: number, y: number): number {
    for (;;) {
      while (y < this.y0[tile]) tile = this.bottom[tile];
      while (y >= this.y1[tile]) tile = this.top[tile];
      if (x >= this.x0[tile] && x < this.x1[tile]) return tile;
      while (x < this.x0[tile]) tile = this.left[tile];
      while (x >= this.x1[tile]) tile = this.right[tile];
    }
  }

  /** After `right[tile]`, the further neighbours on the right, downwards; then `NO_TILE`. */
  nextRight(tile: number, neighbour: number): number {
    return this.y0[neighbour] > this.y0[tile] ? this.bottom[neighbour] : NO_TILE;
  }

  /** After `top[tile]`, leftwards. */
  nextTop(tile: number, neighbour: number): number {
    return this.x0[neighbour] > this.x0[tile] ? this.left[neighbour] : NO_TILE;
  }

  /** After `left[tile]`, upwards. */
  nextLeft(tile: number, neighbour: number): number {
    return this.y1[neighbour] < this.y1[tile] ? this.top[neighbour] : NO_TILE;
  }

  private sort({ x0, y0 }: Boxes): void {
    const { order } = this;
    for (let end = 1; end < order.length; end++) {
      const box = order[end];
      let at = end;
      for (; at > 0; at--) {
        const other = order[at - 1];
        if (y0[other] < y0[box] || (y0[other] === y0[box] && x0[other] <= x0[box])) break;
        order[at] = other;
      }
      order[at] = box;
    }
  }

  private open(owner: number, x0: number, y0: number, x1: number, y1: number): number {
    const tile = this.count++;
    this.owner[tile] = owner;
    this.x0[tile] = x0;
    this.y0[tile] = y0;
    this.x1[tile] = x1;
    this.y1[tile] = y1;
    this.right[tile] = this.top[tile] = NO_TILE;
    return tile;
  }

  /** The tile just below the sweep line at x. Calls come from left to right. */
  private under(x: number): number {
    while (this.x1[this.below[this.cursor]] <= x) this.cursor++;
    return this.below[this.cursor];
  }

  private addSpace(x0: number, x1: number, y: number): void {
    const under = this.under(x0);
    const goesOn = this.owner[under] === NO_TILE && this.x0[under] === x0 && this.x1[under] === x1;
    this.append(goesOn ? under : this.open(NO_TILE, x0, y, x1, Infinity), y);
  }

  private append(tile: number, y: number): void {
    const before = this.aboveCount > 0 ? this.above[this.aboveCount - 1] : NO_TILE;
    this.above[this.aboveCount++] = tile;
    if (before !== NO_TILE) this.right[before] = tile;
    if (this.y0[tile] !== y) return;
    this.left[tile] = before;
    this.bottom[tile] = this.under(this.x0[tile]);
  }

  /** Ends the tiles that did not get past the sweep line. */
  private close(belowCount: number, y: number): void {
    for (let at = 0, over = 0; at < belowCount; at++) {
      const tile = this.below[at];
      while (this.x1[this.above[over]] < this.x1[tile]) over++;
      if (this.above[over] === tile) continue;
      this.y1[tile] = y;
      this.top[tile] = this.above[over];
    }
  }
}
