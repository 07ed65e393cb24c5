import { boundingRect, clamp, rectArea } from '@cellwright/model';
import type { Rect } from '@cellwright/model';

/** The look-up table has about this many entries along the side of a mean region. */
const SAMPLES_PER_SIDE = 3;

/** Boxes of any sizes that cover a rectangle, such as the regions of a min-cut placer. */
export class Tiling {
  /** The side of a square of the mean area. */
  readonly side: number;
  /** By region: itself, and those that touch it. */
  readonly around: readonly (readonly number[])[];
  private readonly whole: Rect;
  private readonly columns: number;
  private readonly rows: number;
  private readonly table: Int32Array;

  constructor(readonly rects: readonly Rect[]) {
    this.whole = boundingRect(rects);
    const { x0, y0, x1, y1 } = this.whole;
    this.side = Math.sqrt(rectArea(this.whole) / rects.length) || 1;
    this.columns = SAMPLES_PER_SIDE * Math.max(1, Math.round((x1 - x0) / this.side));
    this.rows = SAMPLES_PER_SIDE * Math.max(1, Math.round((y1 - y0) / this.side));
    this.table = new Int32Array(this.columns * this.rows);
    const lines = rects.map((rect) => ({
      left: Math.round(this.columnOf(rect.x0)),
      right: Math.round(this.columnOf(rect.x1)),
      bottom: Math.round(this.rowOf(rect.y0)),
      top: Math.round(this.rowOf(rect.y1)),
    }));
    lines.forEach(({ left, right, bottom, top }, region) => {
      for (let row = bottom; row < top; row++)
        this.table.fill(region, row * this.columns + left, row * this.columns + right);
    });
    this.around = lines.map(({ left, right, bottom, top }, region) => {
      const found = new Set([region]);
      for (let row = bottom - 1; row <= top; row++)
        for (let column = left - 1; column <= right; column++) found.add(this.entry(column, row));
      return [...found];
    });
  }

  /** Equal boxes that are about `side` on each edge. */
  static grid({ x0, y0, x1, y1 }: Rect, side: number): Tiling {
    const edges = (low: number, high: number): number[] => {
      const count = Math.max(1, Math.round((high - low) / side));
      return Array.from({ length: count + 1 }, (_, at) => low + (at * (high - low)) / count);
    };
    const xs = edges(x0, x1);
    const ys = edges(y0, y1);
    return new Tiling(
      ys
        .slice(1)
        .flatMap((top, row) =>
          xs.slice(1).map((right, column) => ({ x0: xs[column], y0: ys[row], x1: right, y1: top })),
        ),
    );
  }

  /** The region at a point, or one beside it if the point is near an edge of unequal regions. */
  at(x: number, y: number): number {
    return this.entry(Math.floor(this.columnOf(x)), Math.floor(this.rowOf(y)));
  }

  private columnOf(x: number): number {
    return ((x - this.whole.x0) / (this.whole.x1 - this.whole.x0 || 1)) * this.columns;
  }

  private rowOf(y: number): number {
    return ((y - this.whole.y0) / (this.whole.y1 - this.whole.y0 || 1)) * this.rows;
  }

  private entry(column: number, row: number): number {
    return this.table[clamp(row, 0, this.rows - 1) * this.columns + clamp(column, 0, this.columns - 1)];
  }
}
