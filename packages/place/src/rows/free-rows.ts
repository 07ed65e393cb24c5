import { boundingRect, clamp, coreRect, freeSegments, obstacleRects, rowHeight } from '@cellwright/design';
import type { Design, Placement, Rect, Segment } from '@cellwright/design';
import { SegmentIndex } from './segment-index.js';

/** The rows with their obstacles taken out. A place in a row is an x, or an offset: the free length to its left. */
export class FreeRows {
  /** Subrows that share a y count as one row. */
  readonly count: number;
  /** By row: the y of its middle, and its free length. */
  readonly y: Float64Array;
  readonly length: Float64Array;
  readonly totalLength: number;
  readonly height: number;
  readonly box: Rect;
  readonly index: SegmentIndex;
  /** By segment: the offset of its left end. */
  private readonly start: Float64Array;

  constructor(design: Design, placement: Placement) {
    const free = freeSegments(design, obstacleRects(design, placement));
    // With nothing free there is still a grid; the legalizer says that there is no room.
    const segments = free.length > 0 ? free : freeSegments(design, []);
    this.index = new SegmentIndex(segments);
    const { levels, levelStart, level, y, x0, x1 } = this.index;
    this.count = levels;
    this.height = rowHeight(design);
    this.box = segments.length > 0 ? boundingRect(segments) : coreRect(design);
    this.y = Float64Array.from({ length: levels }, (_, row) => y[levelStart[row]] + this.height / 2);
    this.length = new Float64Array(levels);
    this.start = new Float64Array(segments.length);
    for (let segment = 0; segment < segments.length; segment++) {
      this.start[segment] = this.length[level[segment]];
      this.length[level[segment]] += x1[segment] - x0[segment];
    }
    this.totalLength = this.length.reduce((sum, length) => sum + length, 0);
  }

  /** The half-perimeter of the longest net that the rows can hold. */
  get halfPerimeter(): number {
    return this.box.x1 - this.box.x0 + (this.box.y1 - this.box.y0);
  }

  /** The free segments of the rows from `first` up to, not including, `end`. */
  segmentsOf(first: number, end: number): Segment[] {
    const { segments, levelStart } = this.index;
    return segments.slice(levelStart[first], levelStart[Math.min(end, this.count)]);
  }

  rowNear(y: number): number {
    return this.index.levelNear(y - this.height / 2);
  }

  offsetOf(row: number, x: number): number {
    const { x0, x1 } = this.index;
    const segment = this.index.segmentNear(row, x);
    return this.start[segment] + clamp(x, x0[segment], x1[segment]) - x0[segment];
  }

  xAt(row: number, offset: number): number {
    const { levelStart, x0 } = this.index;
    let segment = levelStart[row];
    while (segment + 1 < levelStart[row + 1] && this.start[segment + 1] <= offset) segment++;
    return x0[segment] + offset - this.start[segment];
  }
}
