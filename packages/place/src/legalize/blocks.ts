import {
  CellKind,
  cellRect,
  clamp,
  contains,
  coreRect,
  fenceOf,
  freeSegments,
  gridStep,
  keepOutRect,
  MIRROR_X,
  MIRROR_Y,
  orientationOnRow,
  overlaps,
  placedHeight,
  placedWidth,
  siteWidth,
  tolerance,
} from '@cellwright/design';
import type { Design, Placement, Rect } from '@cellwright/design';
import { FreeSpace } from './free-space.js';

/** Places cells one at a time, each at the nearest free legal position. */
export class BlockPlacer {
  /** The obstacles given, and what has been placed since. */
  readonly obstacles: Rect[];
  private readonly space: FreeSpace;
  private readonly core: Rect;
  private readonly site: number;
  private readonly slack: number;

  constructor(
    private readonly design: Design,
    private readonly placement: Placement,
    obstacles: readonly Rect[],
  ) {
    this.obstacles = [...obstacles];
    this.space = new FreeSpace(design, freeSegments(design, obstacles));
    this.core = coreRect(design);
    this.site = siteWidth(design);
    this.slack = tolerance(design);
  }

  /** Returns whether there was a place. `packed` seeks it near the core's corner, which wastes less room. */
  place(cell: number, packed = false): boolean {
    const { design, placement, core } = this;
    const { cells } = design;
    const isMacro = cells.kind[cell] === CellKind.Macro;
    const offRows = isMacro && !design.rules.macrosOnRows;
    if (offRows && !packed && this.staysOffRows(cell)) return true;

    // A cell of no width still needs a site to stand on.
    const width = placedWidth(design, placement, cell) || (cells.padding[cell] ? 0 : this.site);
    const height = placedHeight(design, placement, cell);
    const current = placement.orientation[cell];
    const spot = this.space.nearest({
      x: packed ? core.x0 : clamp(placement.x[cell], core.x0, core.x1),
      y: packed ? core.y0 : clamp(placement.y[cell], core.y0, core.y1),
      width,
      height,
      margin: cells.padding[cell] * this.site,
      fence: fenceOf(design, cell),
      suits: (row) => isMacro || orientationOnRow(design, cell, row, current) >= 0,
    });
    if (!spot) return offRows && packed && this.staysOffRows(cell);
    placement.x[cell] = spot.x;
    placement.y[cell] = spot.row.y;
    if (!isMacro) placement.orientation[cell] = orientationOnRow(design, cell, spot.row, current);
    else if (!offRows) placement.orientation[cell] = current & (MIRROR_X | MIRROR_Y);
    this.occupy(cell);
    return true;
  }

  /** A macro that need not sit on rows stays where it is, pulled into the die and onto the grid, if that place is free. */
  private staysOffRows(cell: number): boolean {
    const { design, placement, slack } = this;
    const { die, regions } = design;
    const step = design.library.manufacturingGrid === undefined ? 0 : gridStep(design.library);
    const within = (value: number, low: number, high: number): number =>
      step === 0
        ? clamp(value, low, high)
        : step * clamp(Math.round(value / step), Math.ceil(low / step), Math.floor(high / step));
    placement.x[cell] = within(placement.x[cell], die.x0, die.x1 - placedWidth(design, placement, cell));
    placement.y[cell] = within(placement.y[cell], die.y0, die.y1 - placedHeight(design, placement, cell));
    const box = cellRect(design, placement, cell);
    const touches = (rect: Rect): boolean => overlaps(rect, box, slack);
    const own = fenceOf(design, cell);
    const fenced = regions.every(({ kind, rects }, index) =>
      index === own ? rects.some((rect) => contains(rect, box)) : kind !== 'fence' || !rects.some(touches),
    );
    if (!fenced || !contains(die, box, slack) || this.obstacles.some(touches)) return false;
    this.occupy(cell);
    return true;
  }

  private occupy(cell: number): void {
    if (takesNoRoom(this.design, cell)) return;
    const { x0, y0, x1, y1 } = keepOutRect(this.design, this.placement, cell);
    const margin = this.design.cells.padding[cell] * this.site;
    const box = { x0: x0 - margin, y0, x1: x1 + margin, y1 };
    this.obstacles.push(box);
    this.space.occupy(box);
  }
}

export function takesNoRoom({ cells }: Design, cell: number): boolean {
  return !cells.solid[cell] || (cells.width[cell] === 0 && cells.padding[cell] === 0);
}

/** Macros before standard cells, which must keep out of their halos; then by falling area. */
export function largestFirst({ cells }: Design, blocks: Int32Array): Int32Array {
  const isMacro = (cell: number): number => Number(cells.kind[cell] === CellKind.Macro);
  const area = (cell: number): number => cells.width[cell] * cells.height[cell];
  return blocks.toSorted((a, b) => isMacro(b) - isMacro(a) || area(b) - area(a) || a - b);
}
