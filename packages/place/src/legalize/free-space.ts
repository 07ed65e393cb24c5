import { firstIndex, tolerance } from '@cellwright/design';
import type { Design, Point, Rect, Row, Segment } from '@cellwright/design';
import { SegmentIndex } from '../rows/segment-index.js';

type Gap = Pick<Segment, 'x0' | 'x1' | 'row' | 'fence'>;

/** A box that looks for a place on the rows, with its lower-left corner near (x, y). */
export interface Request extends Point {
  readonly width: number;
  readonly height: number;
  /** Kept free on both sides. */
  readonly margin: number;
  readonly fence: number;
  readonly suits: (lowest: Row) => boolean;
}

export interface Spot {
  readonly x: number;
  readonly row: Row;
}

/** The free stretches of the rows, for boxes that span several. */
export class FreeSpace {
  private readonly index: SegmentIndex;
  /** By level, from left to right. */
  private readonly gaps: Gap[][];
  private readonly slack: number;
  private readonly tallestRow: number;

  constructor(design: Design, segments: readonly Segment[]) {
    this.slack = tolerance(design) / 2;
    this.index = new SegmentIndex(segments);
    const { levelStart, levelY } = this.index;
    this.gaps = Array.from(levelY, (_, level) => segments.slice(levelStart[level], levelStart[level + 1]));
    this.tallestRow = segments.reduce((most, { row }) => Math.max(most, row.height), 0);
  }

  nearest(request: Request): Spot | undefined {
    let best: Spot | undefined;
    let least = Infinity;
    this.index.outward(request.y, (level, dy) => {
      for (const direction of [1, -1]) {
        if (dy * dy >= least) return false;
        const spot = this.slide(request, level, direction, Math.sqrt(least - dy * dy));
        if (!spot) continue;
        best = spot;
        least = (spot.x - request.x) ** 2 + dy * dy;
      }
      return true;
    });
    return best;
  }

  /** Takes every site that the box touches out of the free space. */
  occupy(box: Rect): void {
    const { index, slack } = this;
    for (let level = index.above(box.y0 - this.tallestRow); index.levelY[level] < box.y1 - slack; level++) {
      const gaps = this.gaps[level];
      let at = firstIndex(gaps.length, (gap) => gaps[gap].x1 > box.x0 + slack);
      while (at < gaps.length && gaps[at].x0 < box.x1 - slack) {
        const { x0, x1, row, fence } = gaps[at];
        const sides = [
          { x0, x1: this.snap(row, box.x0, -1), row, fence },
          { x0: this.snap(row, box.x1, 1), x1, row, fence },
        ];
        const below = row.y + row.height <= box.y0 + slack;
        const rest = below ? [gaps[at]] : sides.filter((gap) => gap.x1 > gap.x0 + slack);
        gaps.splice(at, 1, ...rest);
        at += rest.length;
      }
    }
  }

  /** Slides the box along a level, right (1) or left (-1), to where every row under it is free. */
  private slide(request: Request, lowest: number, direction: number, reach: number): Spot | undefined {
    const { width, height, margin } = request;
    const { index, slack } = this;
    const top = index.levelY[lowest] + height - slack;
    let x = request.x;
    search: while (Math.abs(x - request.x) < reach) {
      let base: Row | undefined;
      for (let level = lowest; ;) {
        const gap = this.gapFrom(request, level, x, direction, !base);
        if (!gap) return undefined;
        let next = direction > 0 ? Math.max(x, gap.x0 + margin) : Math.min(x, gap.x1 - width - margin);
        if (!base) next = this.snap(gap.row, next, direction);
        const moved = Math.abs(next - x) > slack;
        if (moved || !base) x = next;
        if (moved) continue search;
        base ??= gap.row;
        const y = gap.row.y + gap.row.height;
        if (y >= top) return { x, row: base };
        level = index.above(y - slack);
        if (level < index.levels && index.levelY[level] <= y + slack) continue;
        // No row rests on this one; go on from the far end of its gap.
        x =
          direction > 0 ? Math.max(gap.x1, x + base.siteWidth) : Math.min(gap.x0 - width, x - base.siteWidth);
        continue search;
      }
    }
    return undefined;
  }

  /** The first gap of the level that holds the box at `x`, or further on in that direction. */
  private gapFrom(
    request: Request,
    level: number,
    x: number,
    direction: number,
    lowest: boolean,
  ): Gap | undefined {
    const { width, margin, fence } = request;
    const gaps = this.gaps[level];
    const first =
      direction > 0
        ? firstIndex(gaps.length, (gap) => gaps[gap].x1 >= x + width + margin - this.slack)
        : firstIndex(gaps.length, (gap) => gaps[gap].x0 > x - margin + this.slack) - 1;
    for (let at = first; at >= 0 && at < gaps.length; at += direction) {
      const gap = gaps[at];
      if (gap.fence !== fence || gap.x1 - gap.x0 < width + 2 * margin - this.slack) continue;
      if (!lowest || request.suits(gap.row)) return gap;
    }
    return undefined;
  }

  /** The site boundary at `x`, or the next in that direction. */
  private snap(row: Row, x: number, direction: number): number {
    const site = (x - direction * this.slack - row.x) / row.siteWidth;
    return row.x + (direction > 0 ? Math.ceil(site) : Math.floor(site)) * row.siteWidth;
  }
}
