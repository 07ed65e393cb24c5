import { CellKind } from './design.js';
import type { Design } from './design.js';
import { rectArea } from './geometry.js';
import type { Placement } from './placement.js';
import { rowHeight, sitesTaken, siteWidth, tolerance } from './rows.js';
import { fenceOf, freeSegments, obstacleRects } from './segments.js';
import type { Segment } from './segments.js';

/** Supply and demand of row area, in square design coordinates. */
export interface AreaUse {
  /** The fence that these figures are for, or -1 for everything outside fences. */
  readonly fence: number;
  /** Movable cells, rounded up to whole sites and rows, padding included. */
  readonly cellArea: number;
  /** The part of `cellArea` that is padding. */
  readonly paddingArea: number;
  readonly freeArea: number;
}

/** The box that a movable cell takes out of the rows: whole sites, whole rows, and its padding. */
export function footprints(design: Design): { width: Float64Array; height: Float64Array } {
  const { cells } = design;
  const [site, row, slack] = [siteWidth(design), rowHeight(design), tolerance(design)];
  const uniform = design.rows.every((other) => other.height === row);
  const width = cells.width.slice();
  const height = cells.height.slice();
  if (design.rows.length === 0) return { width, height };
  for (let cell = 0; cell < cells.count; cell++) {
    if (cells.fixed[cell] || (cells.kind[cell] === CellKind.Macro && !design.rules.macrosOnRows)) continue;
    width[cell] = sitesTaken(design, cell, site) * site;
    height[cell] = uniform
      ? Math.max(1, Math.ceil((height[cell] - slack) / row)) * row
      : Math.max(row, height[cell]);
  }
  return { width, height };
}

/** One entry for the open rows, then one for each region; a guide's entry is empty. */
export function areaUse(design: Design, segments: readonly Segment[]): AreaUse[] {
  const { cells } = design;
  const uses = Array.from({ length: design.regions.length + 1 }, (_, index) => ({
    fence: index - 1,
    cellArea: 0,
    paddingArea: 0,
    freeArea: 0,
  }));
  for (const segment of segments) uses[segment.fence + 1].freeArea += rectArea(segment);
  const { width, height } = footprints(design);
  const site = design.rows.length > 0 ? siteWidth(design) : 0;
  for (let cell = 0; cell < cells.count; cell++) {
    if (cells.fixed[cell] || !cells.solid[cell]) continue;
    const use = uses[fenceOf(design, cell) + 1];
    use.cellArea += width[cell] * height[cell];
    use.paddingArea += 2 * cells.padding[cell] * site * height[cell];
  }
  return uses;
}

/** Whether the cell only takes up a gap, as a filler or a decap does: it has no pins but supplies, and is no tap. */
export function isFiller({ cells, library }: Design, cell: number): boolean {
  const master = library.masters[cells.master[cell]];
  if (master?.kind !== 'core') return master?.kind === 'filler';
  return master.pins.length > 0 && master.pins.every(({ use }) => use === 'power' || use === 'ground');
}

/** Movable cell area over free row area. The room that fixed fillers take counts as free. */
export function utilisation(filled: Design, placement: Placement): number {
  const { cells } = filled;
  const solid = cells.solid.map((is, cell) => (cells.fixed[cell] && isFiller(filled, cell) ? 0 : is));
  const design = { ...filled, cells: { ...cells, solid } };
  const uses = areaUse(design, freeSegments(design, obstacleRects(design, placement)));
  const cellArea = uses.reduce((sum, use) => sum + use.cellArea, 0);
  return cellArea > 0 ? cellArea / uses.reduce((sum, use) => sum + use.freeArea, 0) : 0;
}
