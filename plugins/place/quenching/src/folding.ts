import { FreeRows } from '@cellwright/lattice';
import { copyPlacement, firstIndex, isPlaced, placedHeight, placedWidth, siteWidth } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';

/** The free rows as one line, which runs rightwards along the first row, back along the second, and so on. */
export class Folding {
  /** The design with that line as its only row. */
  readonly line: Design;
  private readonly rows: FreeRows;
  /** By row: where it begins on the line. */
  private readonly start: number[] = [0];

  constructor(
    private readonly design: Design,
    private readonly original: Placement,
  ) {
    this.rows = new FreeRows(design, original);
    this.rows.length.forEach((length, row) => this.start.push(this.start[row] + length));
    const site = siteWidth(design);
    const sites = Math.round(this.rows.totalLength / site);
    this.line = {
      ...design,
      cells: { ...design.cells, solid: new Uint8Array(design.cells.count) },
      rows: [{ x: 0, y: 0, height: this.rows.height, siteWidth: site, sites }],
      blockages: [],
    };
  }

  /** Every placed cell, fixed ones too, at the nearest point of the line. */
  unfold(placement: Placement): Placement {
    const { design, rows } = this;
    const result = copyPlacement(placement);
    for (let cell = 0; cell < design.cells.count; cell++) {
      if (!isPlaced(placement, cell)) continue;
      const half = placedWidth(design, placement, cell) / 2;
      const row = rows.rowNear(placement.y[cell] + placedHeight(design, placement, cell) / 2);
      result.x[cell] =
        this.start[row] + this.turned(row, rows.offsetOf(row, placement.x[cell] + half)) - half;
      result.y[cell] = 0;
    }
    return result;
  }

  fold(onLine: Placement): Placement {
    const { design, rows, start } = this;
    const result = { ...copyPlacement(this.original), orientation: onLine.orientation };
    for (let cell = 0; cell < design.cells.count; cell++) {
      if (design.cells.fixed[cell]) continue;
      const half = placedWidth(design, onLine, cell) / 2;
      const centre = onLine.x[cell] + half;
      const row = firstIndex(rows.count - 1, (index) => start[index + 1] > centre);
      result.x[cell] = rows.xAt(row, this.turned(row, centre - start[row])) - half;
      result.y[cell] = rows.y[row] - placedHeight(design, onLine, cell) / 2;
    }
    return result;
  }

  private turned(row: number, offset: number): number {
    return row % 2 === 0 ? offset : this.rows.length[row] - offset;
  }
}
