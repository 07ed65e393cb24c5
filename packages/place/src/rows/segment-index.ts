import { clamp, firstIndex, MIRROR_Y } from '@cellwright/design';
import type { Segment } from '@cellwright/design';

/** Row segments as parallel arrays, found by position. A level is all the segments that share a y. */
export class SegmentIndex {
  readonly x0: Float64Array;
  readonly x1: Float64Array;
  readonly y: Float64Array;
  readonly height: Float64Array;
  readonly siteWidth: Float64Array;
  readonly sites: Int32Array;
  readonly fence: Int32Array;
  /** The MIRROR_Y bit that a one-row cell has in the segment, or -1 where the row leaves it free. */
  readonly upsideDown: Int8Array;
  readonly level: Int32Array;
  readonly levels: number;
  /** The segments of level l are `levelStart[l]` up to, not including, `levelStart[l + 1]`. */
  readonly levelStart: Int32Array;
  /** By level: its bottom edge. */
  readonly levelY: Float64Array;

  /** `segments` are sorted by y, then by x. */
  constructor(readonly segments: readonly Segment[]) {
    this.x0 = Float64Array.from(segments, ({ x0 }) => x0);
    this.x1 = Float64Array.from(segments, ({ x1 }) => x1);
    this.y = Float64Array.from(segments, ({ y0 }) => y0);
    this.height = Float64Array.from(segments, ({ row }) => row.height);
    this.siteWidth = Float64Array.from(segments, ({ row }) => row.siteWidth);
    this.sites = Int32Array.from(segments, ({ sites }) => sites);
    this.fence = Int32Array.from(segments, ({ fence }) => fence);
    this.upsideDown = Int8Array.from(segments, ({ row }) =>
      row.orientation === undefined ? -1 : row.orientation & MIRROR_Y,
    );
    const starts: number[] = [];
    this.level = Int32Array.from(segments, ({ y0 }, at) => {
      if (at === 0 || y0 !== segments[at - 1].y0) starts.push(at);
      return starts.length - 1;
    });
    this.levels = starts.length;
    this.levelStart = Int32Array.from([...starts, segments.length]);
    this.levelY = Float64Array.from(starts, (at) => this.y[at]);
  }

  /** The level whose bottom edge is nearest to `y`. There must be at least one. */
  levelNear(y: number): number {
    const level = lastAtMost(this.levelY, 0, this.levels, y);
    return level + 1 < this.levels && this.levelY[level + 1] - y < y - this.levelY[level] ? level + 1 : level;
  }

  /** The segment of the level that holds `x`, or else the nearest. */
  segmentNear(level: number, x: number): number {
    const end = this.levelStart[level + 1];
    const segment = lastAtMost(this.x0, this.levelStart[level], end, x);
    return segment + 1 < end && this.x0[segment + 1] - x <= x - this.x1[segment] ? segment + 1 : segment;
  }

  /** The lowest level at or above `y`, or `levels`. */
  above(y: number): number {
    return firstIndex(this.levels, (level) => this.levelY[level] >= y);
  }

  /** The first segment of the level that ends right of `x`, or else its last. */
  segmentAt(level: number, x: number): number {
    let low = this.levelStart[level];
    let high = this.levelStart[level + 1] - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.x1[middle] > x) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Visits levels by rising distance from `y`, for as long as `visit` returns true. */
  outward(y: number, visit: (level: number, distance: number) => boolean): void {
    let up = this.above(y);
    let down = up - 1;
    while (down >= 0 || up < this.levels) {
      const goUp = down < 0 || (up < this.levels && this.levelY[up] - y <= y - this.levelY[down]);
      const level = goUp ? up++ : down--;
      if (!visit(level, Math.abs(this.levelY[level] - y))) return;
    }
  }

  /**
   * The segment of least `cost` within `reach` of the point, or -1. A cost may not be less than the squared
   * distance from the point to the segment's bottom edge, which is what ends the search.
   */
  cheapest(x: number, y: number, reach: number, cost: (segment: number) => number): number {
    let best = -1;
    let least = Infinity;
    let limit = reach * reach;
    this.outward(y, (level, dy) => {
      if (dy * dy >= limit) return false;
      const middle = this.segmentAt(level, x);
      for (let step = 1; step >= -1; step -= 2) {
        const end = step > 0 ? this.levelStart[level + 1] : this.levelStart[level] - 1;
        for (let segment = step > 0 ? middle : middle - 1; segment !== end; segment += step) {
          const dx = clamp(x, this.x0[segment], this.x1[segment]) - x;
          if (dx * dx + dy * dy >= limit) break;
          const found = cost(segment);
          if (found >= least) continue;
          best = segment;
          least = found;
          limit = Math.min(limit, found);
        }
      }
      return true;
    });
    return best;
  }
}

/** The last index in [from, to) whose value is at most `limit`, or `from`. */
function lastAtMost(sorted: Float64Array, from: number, to: number, limit: number): number {
  while (to - from > 1) {
    const middle = (from + to) >> 1;
    if (sorted[middle] <= limit) from = middle;
    else to = middle;
  }
  return from;
}
