import { CapacityGrid } from '@cellwright/model';
import type { FreeRows } from '@cellwright/model';

/** One row's part of a bin, in offsets. */
export interface Stretch {
  readonly row: number;
  readonly from: number;
  readonly to: number;
}

/** Bins over the rows, each a whole number of rows tall. They are numbered band by band from the lower left. */
export class Grid extends CapacityGrid {
  readonly bands: number;
  readonly bins: number;
  /** From one band to the next, gaps between rows included. */
  readonly binHeight: number;
  /** By bin: the centre of its free row. */
  readonly x: Float64Array;
  readonly y: Float64Array;

  /** Bins are at least `width` wide. */
  constructor(
    readonly rows: FreeRows,
    width: number,
    private readonly rowsPerBin: number,
  ) {
    const { x0, y0, x1, y1 } = rows.box;
    const bands = Array.from({ length: Math.ceil(rows.count / rowsPerBin) }, (_, band) =>
      rows.segmentsOf(band * rowsPerBin, (band + 1) * rowsPerBin),
    );
    super(bands, rows.box, Math.max(1, Math.floor((x1 - x0) / width + 1e-6)));
    this.bands = bands.length;
    this.bins = this.count;
    this.binHeight = (y1 - y0) / this.bands;
    this.x = new Float64Array(this.bins);
    this.y = new Float64Array(this.bins);
    for (let bin = 0; bin < this.bins; bin++) {
      let length = 0;
      for (const { row, from, to } of this.stretches(bin)) {
        length += to - from;
        const share = (to - from) / length;
        this.x[bin] += share * (rows.xAt(row, (from + to) / 2) - this.x[bin]);
        this.y[bin] += share * (rows.y[row] - this.y[bin]);
      }
      // A sliver of row that is only rounding error would give a bin with no centre some room.
      if (length === 0) this.capacity[bin] = 0;
    }
  }

  /** The free parts of the bin, from the bottom. */
  stretches(bin: number): Stretch[] {
    const left = this.leftOf(bin % this.columns);
    const first = Math.floor(bin / this.columns) * this.rowsPerBin;
    const found: Stretch[] = [];
    for (let row = first; row < Math.min(this.rows.count, first + this.rowsPerBin); row++) {
      const [from, to] = [this.rows.offsetOf(row, left), this.rows.offsetOf(row, left + this.binWidth)];
      if (to - from > 1e-6 * this.binWidth) found.push({ row, from, to });
    }
    return found;
  }

  binAt(x: number, y: number): number {
    return Math.floor(this.rows.rowNear(y) / this.rowsPerBin) * this.columns + this.columnAt(x);
  }

  /** A random bin within `reach` of the given one on both axes, and at least the next one. It may have no room. */
  binNear(bin: number, reach: number, random: { next(): number }): number {
    const { columns } = this;
    const band = (bin / columns) | 0;
    const column = drawNear(bin - band * columns, reach / this.binWidth, columns, random.next());
    return drawNear(band, reach / this.binHeight, this.bands, random.next()) * columns + column;
  }
}

function drawNear(centre: number, reach: number, count: number, uniform: number): number {
  const steps = reach < 1 ? 1 : reach | 0;
  const first = Math.max(0, centre - steps);
  return first + ((uniform * (Math.min(count, centre + steps + 1) - first)) | 0);
}
