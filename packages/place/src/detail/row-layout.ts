import {
  copyPlacement,
  fenceOf,
  MIRROR_X,
  rowSites,
  sitesTaken,
  suitsSite,
  tolerance,
} from '@cellwright/design';
import type { Design, Placement } from '@cellwright/design';
import { seatCells } from './seating.js';
import type { SegmentIndex } from '../rows/segment-index.js';

/**
 * A legal placement as ordered lists of cells in row segments. Positions and widths are whole sites,
 * counted from the segment's left end, and include padding. -1 stands for "no cell". Only one-row standard
 * cells take part; all else stays where it is, and is cut out of the segments.
 *
 * Read the arrays freely, but change them only through the methods, none of which allocates.
 */
export class RowLayout {
  readonly index: SegmentIndex;
  /** The cells that take part, by segment and then from left to right as they were at the start. */
  readonly cells: Int32Array;
  /** By cell; -1 for one that takes no part or is lifted. */
  readonly segment: Int32Array;
  readonly site: Int32Array;
  readonly width: Int32Array;
  /** By cell: its neighbours in the segment. */
  readonly previous: Int32Array;
  readonly next: Int32Array;
  /** By segment: its leftmost cell. */
  readonly first: Int32Array;
  /** The same layout in design coordinates, kept up to date. */
  readonly placement: Placement;

  /** Segments are cut into buckets of 2^bucketBits sites. Each knows one cell that starts in it, if any does. */
  private readonly bucketCell: Int32Array;
  private readonly bucketStart: Int32Array;
  private readonly bucketBits: number;
  private readonly fence: Int32Array;
  private readonly slack: number;
  private readonly oneSite: boolean;
  private readonly oneSiteWidth: boolean;

  constructor(
    readonly design: Design,
    placement: Placement,
  ) {
    const { count } = design.cells;
    const { index, cells, segment, site } = seatCells(design, placement);
    this.index = index;
    this.cells = cells;
    this.segment = segment;
    this.site = site;
    this.width = new Int32Array(count);
    this.previous = new Int32Array(count).fill(-1);
    this.next = new Int32Array(count).fill(-1);
    this.first = new Int32Array(index.segments.length).fill(-1);
    this.placement = copyPlacement(placement);
    this.fence = new Int32Array(count);
    this.slack = tolerance(design);
    this.oneSite = rowSites(design).size < 2;
    this.oneSiteWidth = index.siteWidth.every((width) => width === index.siteWidth[0]);

    const sitesPerCell = index.sites.reduce((sum, sites) => sum + sites, 0) / (cells.length + 1);
    this.bucketBits = Math.ceil(Math.log2(1 + sitesPerCell));
    this.bucketStart = new Int32Array(index.segments.length + 1);
    index.sites.forEach((sites, at) => {
      this.bucketStart[at + 1] = this.bucketStart[at] + (sites >> this.bucketBits) + 1;
    });
    this.bucketCell = new Int32Array(this.bucketStart[index.segments.length]).fill(-1);
    for (const cell of cells) {
      this.fence[cell] = fenceOf(design, cell);
      this.width[cell] = sitesTaken(design, cell, index.siteWidth[segment[cell]]);
      this.link(cell);
    }
  }

  /** Whether the cell's fence, height and site let it into the segment. */
  accepts(segment: number, cell: number): boolean {
    return (
      this.index.fence[segment] === this.fence[cell] &&
      this.design.cells.height[cell] <= this.index.height[segment] + this.slack &&
      (this.oneSite || suitsSite(this.design, cell, this.index.segments[segment].row))
    );
  }

  /** The sites that the cell would take in the segment. */
  widthIn(segment: number, cell: number): number {
    return this.oneSiteWidth
      ? this.width[cell]
      : sitesTaken(this.design, cell, this.index.siteWidth[segment]);
  }

  /** The orientation that the cell would have in the segment: `orientationOnRow`, for a one-row cell. */
  orientationIn(segment: number, cell: number): number {
    const upsideDown = this.index.upsideDown[segment];
    const current = this.placement.orientation[cell];
    return upsideDown < 0 ? current : (current & MIRROR_X) | upsideDown;
  }

  /** The x that the cell would have at a site. */
  xAt(segment: number, cell: number, site: number): number {
    return this.index.x0[segment] + (site + this.design.cells.padding[cell]) * this.index.siteWidth[segment];
  }

  /** The site that brings the cell nearest to `x`. It may lie beyond the segment's ends. */
  siteAt(segment: number, cell: number, x: number): number {
    const sites = (x - this.index.x0[segment]) / this.index.siteWidth[segment];
    return (Math.floor(sites + 0.5) - this.design.cells.padding[cell]) | 0;
  }

  /** The first site to the right of the cell. */
  end(cell: number): number {
    return this.site[cell] + this.width[cell];
  }

  /** The last cell of the segment that starts at or before the site. */
  cellBefore(segment: number, site: number): number {
    if (site < 0) return -1;
    const lowest = this.bucketStart[segment];
    let bucket = Math.min(lowest + (site >> this.bucketBits), this.bucketStart[segment + 1] - 1);
    while (bucket > lowest && this.bucketCell[bucket] < 0) bucket--;
    let cell = this.bucketCell[bucket];
    while (cell >= 0 && this.site[cell] > site) cell = this.previous[cell];
    for (let next = this.after(segment, cell); next >= 0 && this.site[next] <= site; next = this.next[next]) {
      cell = next;
    }
    return cell;
  }

  /** The cell that covers the site, or -1 in a gap. */
  cellAt(segment: number, site: number): number {
    const cell = this.cellBefore(segment, site);
    return cell >= 0 && site < this.end(cell) ? cell : -1;
  }

  /** The cell to the right of `left`, where -1 is the segment's left end. */
  after(segment: number, left: number): number {
    return left < 0 ? this.first[segment] : this.next[left];
  }

  /** The first site of the gap to the right of `left`, where -1 is the segment's left end. */
  gapStart(left: number): number {
    return left < 0 ? 0 : this.end(left);
  }

  /** The site after the gap to the left of `right`, where -1 is the segment's right end. */
  gapEnd(segment: number, right: number): number {
    return right < 0 ? this.index.sites[segment] : this.site[right];
  }

  /** Whether the cell may go to the site with no other cell moving. */
  canMove(cell: number, segment: number, site: number): boolean {
    if (this.segment[cell] < 0 || !this.accepts(segment, cell)) return false;
    const end = site + this.widthIn(segment, cell);
    if (site < 0 || end > this.index.sites[segment]) return false;
    const last = this.cellBefore(segment, end - 1);
    return this.gapStart(last === cell ? this.previous[cell] : last) <= site;
  }

  move(cell: number, segment: number, site: number): void {
    this.lift(cell);
    this.drop(cell, segment, site);
  }

  /** Whether each cell fits in the other's place with no third cell moving. Neighbours always do. */
  canSwap(a: number, b: number): boolean {
    return (
      a !== b &&
      this.segment[a] >= 0 &&
      this.segment[b] >= 0 &&
      this.swapSite(a, b) >= 0 &&
      this.swapSite(b, a) >= 0
    );
  }

  /** The site that `cell` gets when it is swapped with `other`, or -1 if it does not fit there. */
  swapSite(cell: number, other: number): number {
    if (this.next[cell] === other) return this.end(other) - this.width[cell];
    if (this.next[other] === cell) return this.site[other];
    const segment = this.segment[other];
    const last = this.gapEnd(segment, this.next[other]) - this.widthIn(segment, cell);
    const fits = last >= this.gapStart(this.previous[other]) && this.accepts(segment, cell);
    return fits ? Math.min(this.site[other], last) : -1;
  }

  swap(a: number, b: number): void {
    const segmentOfA = this.segment[a];
    const segmentOfB = this.segment[b];
    const siteForA = this.swapSite(a, b);
    const siteForB = this.swapSite(b, a);
    this.lift(a);
    this.move(b, segmentOfA, siteForB);
    this.drop(a, segmentOfB, siteForA);
  }

  /** Takes the cell out of its segment. To move several cells at once, lift them all and then drop each. */
  lift(cell: number): void {
    const left = this.previous[cell];
    const right = this.next[cell];
    if (left >= 0) this.next[left] = right;
    else this.first[this.segment[cell]] = right;
    if (right >= 0) this.previous[right] = left;
    const bucket = this.bucketOf(cell);
    if (left >= 0 && this.bucketOf(left) === bucket) this.bucketCell[bucket] = left;
    else this.bucketCell[bucket] = right >= 0 && this.bucketOf(right) === bucket ? right : -1;
    this.segment[cell] = -1;
  }

  /** Puts a lifted cell on sites that the caller knows to be free. */
  drop(cell: number, segment: number, site: number, orientation = this.orientationIn(segment, cell)): void {
    this.width[cell] = this.widthIn(segment, cell);
    this.segment[cell] = segment;
    this.site[cell] = site;
    this.placement.x[cell] = this.xAt(segment, cell, site);
    this.placement.y[cell] = this.index.y[segment];
    this.placement.orientation[cell] = orientation;
    this.link(cell);
  }

  toPlacement(): Placement {
    return copyPlacement(this.placement);
  }

  /** Throws, naming a cell, unless every cell is in its list and on sites of its own. */
  check(): void {
    const fail = (cell: number, fault: string): never => {
      throw new RangeError(`Cell "${this.design.cells.names[cell]}" ${fault}.`);
    };
    for (const cell of this.cells) {
      const segment = this.segment[cell];
      const right = this.next[cell];
      if (segment < 0) fail(cell, 'was lifted and not dropped');
      if (!this.accepts(segment, cell)) fail(cell, 'is in a segment that does not accept it');
      if (
        this.site[cell] < this.gapStart(this.previous[cell]) ||
        this.end(cell) > this.gapEnd(segment, right)
      ) {
        fail(cell, 'overlaps a neighbour or an end of its segment');
      }
      const linked =
        this.after(segment, this.previous[cell]) === cell && (right < 0 || this.previous[right] === cell);
      if (!linked || this.cellAt(segment, this.site[cell]) !== cell) fail(cell, 'is missing from its list');
    }
  }

  private link(cell: number): void {
    const segment = this.segment[cell];
    const left = this.cellBefore(segment, this.site[cell]);
    const right = this.after(segment, left);
    this.previous[cell] = left;
    this.next[cell] = right;
    if (left >= 0) this.next[left] = cell;
    else this.first[segment] = cell;
    if (right >= 0) this.previous[right] = cell;
    this.bucketCell[this.bucketOf(cell)] = cell;
  }

  private bucketOf(cell: number): number {
    return this.bucketStart[this.segment[cell]] + (this.site[cell] >> this.bucketBits);
  }
}
