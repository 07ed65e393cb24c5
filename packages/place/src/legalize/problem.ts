import {
  boundingRect,
  clamp,
  orientationOnRow,
  pick,
  risingOrder,
  rowHeight,
  sitesTaken,
  siteWidth,
  tolerance,
} from '@cellwright/design';
import type { Design, Placement, Rect, Segment } from '@cellwright/design';
import { SegmentIndex } from '../rows/segment-index.js';
import { levelsOf } from './levels.js';
import type { Levels } from './levels.js';

/**
 * The one-row cells of one fence, or of no fence, and the segments that they may take. Here a cell is
 * called an item: its index in `cells`, which runs from left to right.
 */
export class RowProblem {
  readonly count: number;
  readonly cells: Int32Array;
  readonly index: SegmentIndex;
  /** @deprecated Use `index`. */
  readonly levels: Levels;
  /** The box round the segments. */
  readonly area: Rect;
  readonly rowHeight: number;
  /** Where each item wants the middle of its bottom edge. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** In design coordinates: whole sites of the finest grid, padding included. */
  readonly width: Float64Array;
  readonly height: Float64Array;

  /** The solution: each item's segment or -1, and its first site there, padding included. */
  readonly segment: Int32Array;
  readonly site: Int32Array;
  /** The sites of each segment that no item takes. */
  readonly room: Int32Array;

  private readonly fineSite: number;
  private readonly fineSites: Int32Array;
  private readonly slack: number;

  constructor(
    readonly design: Design,
    readonly segments: readonly Segment[],
    cells: Int32Array,
    wanted: Placement,
  ) {
    const area = (this.area = boundingRect(segments));
    this.slack = tolerance(design);
    this.index = new SegmentIndex(segments);
    this.levels = levelsOf(this.index);
    this.rowHeight = rowHeight(design);
    this.fineSite = siteWidth(design);
    const count = (this.count = cells.length);
    const middles = new Float64Array(count);
    cells.forEach((cell, index) => {
      middles[index] = clamp(wanted.x[cell] + design.cells.width[cell] / 2, area.x0, area.x1);
    });
    const order = risingOrder(middles, area.x0, area.x1);
    this.cells = pick(cells, order);
    this.x = new Float64Array(count);
    this.y = new Float64Array(count);
    this.width = new Float64Array(count);
    this.height = new Float64Array(count);
    this.fineSites = new Int32Array(count);
    const top = this.index.levelY.at(-1) ?? area.y0;
    this.cells.forEach((cell, item) => {
      this.x[item] = middles[order[item]];
      this.y[item] = clamp(wanted.y[cell], area.y0, top);
      this.fineSites[item] = sitesTaken(design, cell, this.fineSite);
      this.width[item] = this.fineSites[item] * this.fineSite;
      this.height[item] = design.cells.height[cell];
    });
    this.segment = new Int32Array(count).fill(-1);
    this.site = new Int32Array(count);
    this.room = Int32Array.from(segments, ({ sites }) => sites);
  }

  /** How many sites the item takes in the segment; more than it has if its row is too low. */
  sites(item: number, segment: number): number {
    const { row, sites } = this.segments[segment];
    if (this.height[item] > row.height + this.slack) return sites + 1;
    if (row.siteWidth === this.fineSite) return this.fineSites[item];
    return sitesTaken(this.design, this.cells[item], row.siteWidth);
  }

  /** The first site, not rounded and perhaps outside the segment, at which the item is where it wants to be. */
  wantedSite(item: number, segment: number): number {
    const { x0, row } = this.segments[segment];
    const cell = this.cells[item];
    const { width, padding } = this.design.cells;
    return (this.x[item] - width[cell] / 2 - x0) / row.siteWidth - padding[cell];
  }

  /** The squared distance that the item must travel to be in the segment, other items aside. */
  distance(item: number, segment: number): number {
    const { x0, x1, y0 } = this.segments[segment];
    const half = this.width[item] / 2;
    const dx = clamp(this.x[item], x0 + half, x1 - half) - this.x[item];
    const dy = y0 - this.y[item];
    return dx * dx + dy * dy;
  }

  /** Moves an item into a segment, or out of all with -1, and keeps `room` true. It may fall below zero. */
  assign(item: number, segment: number): void {
    const from = this.segment[item];
    if (from >= 0) this.room[from] += this.sites(item, from);
    if (segment >= 0) this.room[segment] -= this.sites(item, segment);
    this.segment[item] = segment;
  }

  /** Writes the items that have a segment into `placement`, the right way up for their rows. */
  writeTo(placement: Placement): void {
    const { design } = this;
    this.cells.forEach((cell, item) => {
      if (this.segment[item] < 0) return;
      const { x0, y0, row } = this.segments[this.segment[item]];
      const first = Math.round((x0 - row.x) / row.siteWidth) + this.site[item] + design.cells.padding[cell];
      placement.x[cell] = row.x + first * row.siteWidth;
      placement.y[cell] = y0;
      placement.orientation[cell] = orientationOnRow(design, cell, row, placement.orientation[cell]);
    });
  }
}
