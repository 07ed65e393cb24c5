import { clamp } from '@cellwright/model';
import type { Rect } from '@cellwright/model';

/** Tiles grow rather than be more than this on a side. */
const MAX_TILES = 1024;

/**
 * Tiles over the die, numbered row by row from the lower left. Other routers infer the grid from the guides, so all
 * have one whole size, but for the last of each line, which takes what is left.
 */
export class Tiles {
  readonly columns: number;
  readonly rows: number;
  readonly count: number;
  readonly width: number;
  readonly height: number;
  /** The middle of each column, and of each row. */
  readonly xs: Int32Array;
  readonly ys: Int32Array;

  constructor(
    readonly die: Rect,
    side: number,
  ) {
    this.columns = clamp(Math.round((die.x1 - die.x0) / side), 1, MAX_TILES);
    this.rows = clamp(Math.round((die.y1 - die.y0) / side), 1, MAX_TILES);
    this.count = this.columns * this.rows;
    this.width = Math.max(1, Math.floor((die.x1 - die.x0) / this.columns));
    this.height = Math.max(1, Math.floor((die.y1 - die.y0) / this.rows));
    this.xs = new Int32Array(this.columns).map((_, column) => die.x0 + (column + 0.5) * this.width);
    this.ys = new Int32Array(this.rows).map((_, row) => die.y0 + (row + 0.5) * this.height);
  }

  columnAt(x: number): number {
    return clamp(Math.floor((x - this.die.x0) / this.width), 0, this.columns - 1);
  }

  rowAt(y: number): number {
    return clamp(Math.floor((y - this.die.y0) / this.height), 0, this.rows - 1);
  }

  /** From a lower-left tile to an upper-right one. */
  rect(firstColumn: number, firstRow: number, lastColumn: number, lastRow: number): Rect {
    const { die, width, height } = this;
    return {
      x0: die.x0 + firstColumn * width,
      y0: die.y0 + firstRow * height,
      x1: lastColumn + 1 < this.columns ? die.x0 + (lastColumn + 1) * width : die.x1,
      y1: lastRow + 1 < this.rows ? die.y0 + (lastRow + 1) * height : die.y1,
    };
  }
}
