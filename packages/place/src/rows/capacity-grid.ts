import { clamp } from '@cellwright/design';
import type { Segment } from '@cellwright/design';

/**
 * Bins over the rows: columns of equal width, and bands of whole rows. Bin (column, band) is
 * `band * columns + column`. Lengths are design coordinates.
 */
export class CapacityGrid {
  readonly count: number;
  readonly left: number;
  readonly binWidth: number;
  /** By bin: the length of free row in it. */
  readonly capacity: Float64Array;

  /** `segments` holds the free segments of each band, from the bottom up. */
  constructor(
    readonly segments: readonly Segment[][],
    span: { readonly x0: number; readonly x1: number },
    readonly columns: number,
  ) {
    this.count = columns * segments.length;
    this.left = span.x0;
    this.binWidth = (span.x1 - span.x0) / columns;
    this.capacity = new Float64Array(this.count);
    segments.forEach((free, band) => {
      for (const { x0, x1 } of free) {
        for (let column = this.columnAt(x0); column <= this.columnAt(x1); column++) {
          const edge = this.leftOf(column);
          const shared = Math.min(x1, edge + this.binWidth) - Math.max(x0, edge);
          this.capacity[band * columns + column] += Math.max(0, shared);
        }
      }
    });
  }

  /** The column that holds `x`, or else the nearest. */
  columnAt(x: number): number {
    return clamp(Math.floor((x - this.left) / this.binWidth), 0, this.columns - 1);
  }

  leftOf(column: number): number {
    return this.left + column * this.binWidth;
  }

  columnOf(bin: number): number {
    return bin % this.columns;
  }

  bandOf(bin: number): number {
    return (bin / this.columns) | 0;
  }
}
