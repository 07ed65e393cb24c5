import { cellAreas } from '@cellwright/graph';
import { clamp, movableCells, placedHeight, placedWidth, rowHeight, RowSupply } from '@cellwright/model';
import type { Design, Placement, Rect } from '@cellwright/model';

/** Cells that move as one: a cluster, or the clusters of a group. */
export type Unit = readonly number[];

/** An overflow of this many mean cells costs twice as much for each as the first does, so that piles run off. */
const PILE = 4;
/** A region that is fuller than this has no gap that a few pushes could widen to a seat. */
const FULL = 0.95;

/** The core as square regions, with the centre and the region of each cell. */
export class Regions {
  readonly columns: number;
  readonly rows: number;
  readonly width: number;
  readonly height: number;
  private readonly core: Rect;
  /** By region: the cell area that it may hold. */
  readonly allowed: Float64Array;
  /** By cell. */
  readonly area: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly of: Int32Array;
  private readonly load: Float64Array;
  private readonly meanArea: number;

  /** `placement` is read again by `follow`. Of its movable cells, only those of `movable` will move. */
  constructor(
    private readonly design: Design,
    private readonly placement: Placement,
    readonly movable: Int32Array,
    regionRows: number,
  ) {
    const supply = new RowSupply(design, placement);
    const core = (this.core = supply.core);
    const side = regionRows * rowHeight(design);
    this.columns = Math.max(1, Math.round((core.x1 - core.x0) / side));
    this.rows = Math.max(1, Math.round((core.y1 - core.y0) / side));
    this.width = (core.x1 - core.x0) / this.columns;
    this.height = (core.y1 - core.y0) / this.rows;
    this.area = cellAreas(design);
    this.x = placement.x.map((x, cell) => x + placedWidth(design, placement, cell) / 2);
    this.y = placement.y.map((y, cell) => y + placedHeight(design, placement, cell) / 2);
    this.of = new Int32Array(design.cells.count).fill(-1);
    this.load = new Float64Array(this.columns * this.rows);
    for (const cell of movableCells(design)) {
      this.of[cell] = this.at(this.x[cell], this.y[cell]);
      this.load[this.of[cell]] += this.area[cell];
    }
    this.meanArea = this.areaOf(this.movable) / this.movable.length || 1;
    // Cells count where their centres are, so a region may seem to hold more than it can.
    this.allowed = this.load.map((load, region) => {
      const [x0, y0] = [this.middleX(region) - this.width / 2, this.middleY(region) - this.height / 2];
      const free = supply.area({ x0, y0, x1: x0 + this.width, y1: y0 + this.height });
      return Math.max(load, FULL * free);
    });
  }

  /** The region nearest to a point. */
  at(x: number, y: number): number {
    const column = clamp(Math.floor((x - this.core.x0) / this.width), 0, this.columns - 1);
    return clamp(Math.floor((y - this.core.y0) / this.height), 0, this.rows - 1) * this.columns + column;
  }

  middleX(region: number): number {
    return this.core.x0 + ((region % this.columns) + 0.5) * this.width;
  }

  middleY(region: number): number {
    return this.core.y0 + (Math.floor(region / this.columns) + 0.5) * this.height;
  }

  areaOf(cells: Iterable<number>): number {
    let total = 0;
    for (const cell of cells) total += this.area[cell];
    return total;
  }

  /** The paper's size term for the region with `added` more area, in mean cells. */
  overflow(region: number, added = 0): number {
    const cells = Math.max(0, this.load[region] + added - this.allowed[region]) / this.meanArea;
    return cells * (1 + cells / PILE);
  }

  /** Adds the cells to their regions' loads (`sign` 1) or takes them out (-1). Returns the change in overflow. */
  count(unit: Unit, sign: number): number {
    let change = 0;
    for (const cell of unit) {
      const region = this.of[cell];
      change += this.overflow(region, sign * this.area[cell]) - this.overflow(region);
      this.load[region] += sign * this.area[cell];
    }
    return change;
  }

  /** Gathers the cells on a point of a region. Returns the way back. */
  move(unit: Unit, to: Spot): () => void {
    const before = unit.map((cell): Spot => ({ region: this.of[cell], x: this.x[cell], y: this.y[cell] }));
    const put = (spotOf: (at: number) => Spot): void => {
      this.count(unit, -1);
      unit.forEach((cell, at) => ({ region: this.of[cell], x: this.x[cell], y: this.y[cell] } = spotOf(at)));
      this.count(unit, 1);
    };
    put(() => to);
    return () => put((at) => before[at]);
  }

  /** Takes note that the cell has moved in the placement. */
  follow(cell: number): void {
    const { design, placement } = this;
    const x = placement.x[cell] + placedWidth(design, placement, cell) / 2;
    const y = placement.y[cell] + placedHeight(design, placement, cell) / 2;
    this.move([cell], { region: this.at(x, y), x, y });
  }
}

export interface Spot {
  readonly region: number;
  readonly x: number;
  readonly y: number;
}
