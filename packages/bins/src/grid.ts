import {
  CapacityGrid,
  coreRect,
  firstIndex,
  footprints,
  freeSegments,
  movableCells,
  obstacleRects,
} from '@cellwright/model';
import type { Design, Placement, Segment } from '@cellwright/model';

/** Twice the axis, plus 1 towards higher coordinates. So `direction ^ 1` is the way back. */
export const [LEFT, RIGHT, DOWN, UP] = [0, 1, 2, 3];

/** A bin is at least as wide as this share of the cells. */
const FITTING_SHARE = 0.99;

/** The core as bins, usually one row tall. Bin (column, row) is `row * columns + column`. Lengths are design coordinates. */
export class BinGrid extends CapacityGrid {
  readonly rows: number;
  /** On average. */
  readonly binHeight: number;
  /** The middle of each column, and of each row. */
  readonly centres: readonly [Float64Array, Float64Array];
  readonly cells: Int32Array;
  /** By cell: the length of row that it takes. */
  readonly width: Float64Array;
  readonly meanWidth: number;
  readonly utilisation: number;

  /**
   * `placement` gives the obstacles. A bin is about `cellsPerBin` cells wide. A coarse grid joins about
   * `rowsPerBin` of the design's rows into one, and makes its bins no narrower than they are tall. Given the
   * widths of `clusters`, the same bins hold those in place of the design's cells.
   */
  constructor(
    design: Design,
    placement: Placement,
    cellsPerBin: number,
    rowsPerBin = 1,
    clusters?: Float64Array,
  ) {
    const byLevel = new Map<number, Segment[]>(design.rows.map((row) => [row.y, []]));
    for (const segment of freeSegments(design, obstacleRects(design, placement)))
      byLevel.get(segment.y0)?.push(segment);
    const levels = [...byLevel.keys()];
    const rows = Math.ceil(levels.length / rowsPerBin);
    const joined = Array.from({ length: rows }, (_, row) =>
      levels.slice(Math.round((row * levels.length) / rows), Math.round(((row + 1) * levels.length) / rows)),
    );
    const cells = movableCells(design);
    const { width } = footprints(design);
    const widths = Float64Array.from(cells, (cell) => width[cell]).sort();
    const total = widths.reduce((sum, length) => sum + length, 0);
    const meanWidth = total > 0 ? total / widths.length : design.rows[0].siteWidth;
    const core = coreRect(design);
    const binHeight = (core.y1 - core.y0) / rows;
    const wide = widths[Math.floor(FITTING_SHARE * widths.length)] ?? 0;
    const wanted = Math.max(cellsPerBin * meanWidth, wide, rowsPerBin > 1 ? binHeight : 0);
    const bands = joined.map((ys) => ys.flatMap((y) => byLevel.get(y) ?? []));
    super(bands, core, Math.max(1, Math.round((core.x1 - core.x0) / wanted)));

    this.rows = rows;
    this.cells = clusters ? Int32Array.from(clusters.keys()) : cells;
    this.width = clusters ?? width;
    this.meanWidth = clusters && total > 0 ? total / clusters.length : meanWidth;
    this.binHeight = binHeight;
    this.centres = [
      Float64Array.from({ length: this.columns }, (_, column) => this.left + (column + 0.5) * this.binWidth),
      Float64Array.from(joined, (ys) => (ys[0] + ys[ys.length - 1] + design.rows[0].height) / 2),
    ];
    this.utilisation = total / this.capacity.reduce((sum, length) => sum + length, 0) || 0;
  }

  /** The column (axis 0) or the row (axis 1) nearest to a coordinate. */
  nearest(axis: number, coordinate: number): number {
    if (axis === 0) return this.columnAt(coordinate);
    const y = this.centres[1];
    return firstIndex(this.rows - 1, (row) => coordinate <= (y[row] + y[row + 1]) / 2);
  }

  rowOf(bin: number): number {
    return this.bandOf(bin);
  }

  /** The caller sees to it that there is one. */
  neighbour(bin: number, direction: number): number {
    const stride = direction < DOWN ? 1 : this.columns;
    return direction & 1 ? bin + stride : bin - stride;
  }

  /** The distance from a bin in `row` to its neighbour. */
  pitch(row: number, direction: number): number {
    if (direction < DOWN) return this.binWidth;
    const y = this.centres[1];
    return direction === UP ? y[row + 1] - y[row] : y[row] - y[row - 1];
  }
}
