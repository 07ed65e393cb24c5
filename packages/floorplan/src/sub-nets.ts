import type { Boxes } from '@cellwright/design';
import { NO_TILE } from './tile-plane.js';
import type { TilePlane } from './tile-plane.js';

/** Which blocks touch, and along which edges, read off the stitches of a tile plane. */
export class Contacts {
  /** For each block a list of its contacts with the blocks to its right and above it, ended by -1. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  readonly other: Int32Array;
  /** Four numbers a contact: the two ends of the common edge. */
  readonly edges: Float64Array;
  private count = 0;

  /** `blockOf` gives the block of each box. */
  constructor(
    blocks: number,
    private readonly blockOf: Int32Array,
  ) {
    // Contacts form a planar graph, which has fewer than three edges a node.
    const most = 3 * blockOf.length;
    this.first = new Int32Array(blocks);
    [this.next, this.other] = [new Int32Array(most), new Int32Array(most)];
    this.edges = new Float64Array(4 * most);
  }

  find(plane: TilePlane): void {
    this.first.fill(-1);
    this.count = 0;
    for (const tile of plane.tileOf) {
      for (let at = plane.right[tile]; at !== NO_TILE; at = plane.nextRight(tile, at))
        this.add(plane, tile, at);
      for (let at = plane.top[tile]; at !== NO_TILE; at = plane.nextTop(tile, at)) this.add(plane, tile, at);
    }
  }

  /** Equation 2. */
  length(contact: number): number {
    const { edges } = this;
    return edges[4 * contact + 2] - edges[4 * contact] + (edges[4 * contact + 3] - edges[4 * contact + 1]);
  }

  private add({ owner, x0, y0, x1, y1 }: TilePlane, a: number, b: number): void {
    if (owner[b] === NO_TILE) return;
    const [block, other] = [this.blockOf[owner[a]], this.blockOf[owner[b]]];
    if (block === other) return;
    const contact = this.count++;
    this.other[contact] = other;
    this.next[contact] = this.first[block];
    this.first[block] = contact;
    this.edges[4 * contact] = Math.max(x0[a], x0[b]);
    this.edges[4 * contact + 1] = Math.max(y0[a], y0[b]);
    this.edges[4 * contact + 2] = Math.min(x1[a], x1[b]);
    this.edges[4 * contact + 3] = Math.min(y1[a], y1[b]);
  }
}

/** Groups of boxes, each measured as a whole: blocks made of boxes, or sub-nets made of blocks. */
export class Clumps implements Boxes {
  readonly x0: Float64Array;
  readonly y0: Float64Array;
  readonly x1: Float64Array;
  readonly y1: Float64Array;
  /** The area that is covered, the number of members, and the sums of the members' centres. */
  readonly area: Float64Array;
  readonly size: Float64Array;
  readonly sumX: Float64Array;
  readonly sumY: Float64Array;
  /** A solid tile of the clump. */
  readonly tile: Int32Array;

  constructor(count: number) {
    const column = (): Float64Array => new Float64Array(count);
    [this.x0, this.y0, this.x1, this.y1] = [column(), column(), column(), column()];
    [this.area, this.size, this.sumX, this.sumY] = [column(), column(), column(), column()];
    this.tile = new Int32Array(count);
  }

  clear(clump: number): void {
    this.x0[clump] = this.y0[clump] = Infinity;
    this.x1[clump] = this.y1[clump] = -Infinity;
    this.area[clump] = this.size[clump] = this.sumX[clump] = this.sumY[clump] = 0;
  }

  add(clump: number, { x0, y0, x1, y1 }: Boxes, member: number, area: number, tile: number): void {
    if (x0[member] < this.x0[clump]) this.x0[clump] = x0[member];
    if (y0[member] < this.y0[clump]) this.y0[clump] = y0[member];
    if (x1[member] > this.x1[clump]) this.x1[clump] = x1[member];
    if (y1[member] > this.y1[clump]) this.y1[clump] = y1[member];
    this.area[clump] += area;
    this.size[clump]++;
    this.sumX[clump] += (x0[member] + x1[member]) / 2;
    this.sumY[clump] += (y0[member] + y1[member]) / 2;
    this.tile[clump] = tile;
  }

  x(clump: number): number {
    return this.sumX[clump] / this.size[clump];
  }

  y(clump: number): number {
    return this.sumY[clump] / this.size[clump];
  }

  /** w' of Equation 5: how much of a wire from the centre still runs inside the clump. */
  radius(clump: number): number {
    const width = this.x1[clump] - this.x0[clump];
    const height = this.y1[clump] - this.y0[clump];
    return ((width + height) / 2) * Math.sqrt(this.area[clump] / (width * height));
  }
}
