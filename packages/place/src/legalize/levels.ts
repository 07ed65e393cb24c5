import { clamp, firstIndex } from '@cellwright/design';
import type { Segment } from '@cellwright/design';

/** Segments, sorted by y and then by x, grouped into levels that share a y. */
export class Levels {
  readonly count: number;
  readonly y: Float64Array;
  /** Level k holds the segments from `start[k]` up to, not including, `start[k + 1]`. */
  readonly start: Int32Array;
  readonly levelOf: Int32Array;

  constructor(readonly segments: readonly Segment[]) {
    const starts: number[] = [];
    this.levelOf = Int32Array.from(segments, (segment, index) => {
      if (index === 0 || segment.y0 > segments[index - 1].y0) starts.push(index);
      return starts.length - 1;
    });
    this.count = starts.length;
    this.y = Float64Array.from(starts, (index) => segments[index].y0);
    this.start = Int32Array.from([...starts, segments.length]);
  }

  /** The lowest level at or above `y`, or `count`. */
  above(y: number): number {
    return firstIndex(this.count, (level) => this.y[level] >= y);
  }

  /** The first segment of the level that ends right of `x`, or else its last. */
  segmentAt(level: number, x: number): number {
    let low = this.start[level];
    let high = this.start[level + 1] - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.segments[middle].x1 > x) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Visits levels by rising distance from `y`, for as long as `visit` returns true. */
  outward(y: number, visit: (level: number, distance: number) => boolean): void {
    let up = this.above(y);
    let down = up - 1;
    while (down >= 0 || up < this.count) {
      const goUp = down < 0 || (up < this.count && this.y[up] - y <= y - this.y[down]);
      const level = goUp ? up++ : down--;
      if (!visit(level, Math.abs(this.y[level] - y))) return;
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
        const end = step > 0 ? this.start[level + 1] : this.start[level] - 1;
        for (let segment = step > 0 ? middle : middle - 1; segment !== end; segment += step) {
          const dx = clamp(x, this.segments[segment].x0, this.segments[segment].x1) - x;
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
