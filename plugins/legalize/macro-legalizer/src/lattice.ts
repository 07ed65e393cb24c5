import {
  boundingRect,
  cellRect,
  clamp,
  coreRect,
  fenceOf,
  keepOutRect,
  obstacleRects,
  rowHeight,
  siteWidth,
  SITE_TOLERANCE,
} from '@cellwright/model';
import type { Design, Placement, Rect } from '@cellwright/model';

/** The blocks along x or along y, in whole sites or whole rows. An obstacle is a block whose `low` is its `high`. */
export interface Axis {
  /** The length of one site or row, in design coordinates. */
  readonly step: number;
  readonly size: number[];
  /** The range of the block's near edge, and where that edge would like to be. */
  readonly low: number[];
  readonly high: number[];
  readonly target: number[];
}

export type Pair<T> = readonly [T, T];

/** Macros, halos included, and obstacles as blocks on the grid of sites and rows. Macros come first. */
export class Lattice {
  readonly axes: Pair<Axis>;
  /** What it costs to move each macro: it drags its own nets, and displaces the cells under it. */
  readonly weight: number[];
  private readonly core: Rect;

  constructor(
    private readonly design: Design,
    placement: Placement,
    readonly macros: Int32Array,
  ) {
    const { cells, regions } = design;
    const axis = (step: number): Axis => ({ step, size: [], low: [], high: [], target: [] });
    this.axes = [axis(siteWidth(design)), axis(rowHeight(design))];
    this.core = coreRect(design);
    for (const cell of macros) {
      const fence = fenceOf(design, cell);
      const room = this.spans(fence < 0 ? this.core : boundingRect(regions[fence].rects));
      const body = this.spans(cellRect(design, placement, cell));
      this.spans(keepOutRect(design, placement, cell)).forEach(([from, to], along) => {
        const { size, low, high, target } = this.axes[along];
        // The body sits on the grid, and its halo may hang over the edge of the core.
        const before = up(body[along][0] - from);
        const length = body[along][1] - body[along][0];
        const least = up(room[along][0]) - before;
        const most = Math.max(least, down(room[along][1] - length) - before);
        size.push(before + up(to - body[along][0]));
        low.push(least);
        high.push(most);
        target.push(clamp(body[along][0] - before, least, most));
      });
    }
    const fenced = new Set(macros.map((cell) => fenceOf(design, cell)));
    const closed = regions.flatMap(({ kind, rects }, index) =>
      kind === 'fence' && !fenced.has(index) ? rects : [],
    );
    for (const rect of [...obstacleRects(design, placement), ...closed]) this.addObstacle(rect);

    const area = (block: number): number => this.axes[0].size[block] * this.axes[1].size[block];
    const sitesPerPin = design.rows.reduce((sum, row) => sum + row.sites, 0) / Math.max(1, design.pins.count);
    this.weight = Array.from(macros, (cell, block) => {
      const pins = cells.pinStart[cell + 1] - cells.pinStart[cell];
      return 1 + pins + (AREA_WEIGHT * area(block)) / sitesPerPin;
    });
  }

  get count(): number {
    return this.axes[0].size.length;
  }

  /** Moves the macros of `placement` to where their blocks are. */
  writeTo(placement: Placement, [x, y]: Pair<readonly number[]>): void {
    const [{ step: site }, { step: row }] = this.axes;
    this.macros.forEach((cell, block) => {
      const halo = this.design.halos.get(cell);
      placement.x[cell] = this.core.x0 + (x[block] + up((halo?.left ?? 0) / site)) * site;
      placement.y[cell] = this.core.y0 + (y[block] + up((halo?.bottom ?? 0) / row)) * row;
    });
  }

  private addObstacle(rect: Rect): void {
    if (rect.x0 >= rect.x1 || rect.y0 >= rect.y1) return;
    this.spans(rect).forEach(([from, to], along) => {
      const { size, low, high, target } = this.axes[along];
      size.push(up(to) - down(from));
      for (const edge of [low, high, target]) edge.push(down(from));
    });
  }

  private spans({ x0, y0, x1, y1 }: Rect): Pair<Pair<number>> {
    const { core, axes } = this;
    return [
      [(x0 - core.x0) / axes[0].step, (x1 - core.x0) / axes[0].step],
      [(y0 - core.y0) / axes[1].step, (y1 - core.y0) / axes[1].step],
    ];
  }
}

/** A displaced cell flows round the macro, so its pins count for less than the macro's own. */
const AREA_WEIGHT = 0.1;

function up(value: number): number {
  return Math.ceil(value - SITE_TOLERANCE);
}

function down(value: number): number {
  return Math.floor(value + SITE_TOLERANCE);
}
