import { CellKind, cellsWhere } from './design.js';
import type { Design } from './design.js';
import { overlaps } from './geometry.js';
import type { Rect } from './geometry.js';
import { cellRect, isPlaced, keepOutRect } from './placement.js';
import type { Placement } from './placement.js';
import { freeSegments, obstacleRects } from './segments.js';
import type { Segment } from './segments.js';
import { ViolationLog } from './violations.js';
import type { Violation } from './violations.js';

/** Finding the cell beside a gap takes a pass over the cells, so only this many get one. */
const NAMED_GAPS = 20;

/** The runs of sites that only fillers can take, once the cells are there. Fences and padding do not end a run. */
export function emptyRuns(design: Design, placement: Placement, cells: Iterable<number>): Segment[] {
  const bodies: Rect[] = Array.from(cells, (cell) => keepOutRect(design, placement, cell));
  return freeSegments({ ...design, regions: [] }, obstacleRects(design, placement).concat(bodies));
}

/**
 * The empty runs of exactly one site that have a movable standard cell on either side, if the design forbids
 * them. The other side may be any cell, a halo, a hard blockage or the end of the row.
 */
export function checkGaps(design: Design, placement: Placement, log = new ViolationLog()): Violation[] {
  if (!design.rules.forbidOneSiteGaps) return log.list();
  const { cells } = design;
  const movable = cellsWhere(
    design,
    (cell) => !cells.fixed[cell] && cells.solid[cell] > 0 && isPlaced(placement, cell),
  );
  const singles = (present: Int32Array): Segment[] =>
    emptyRuns(design, placement, present).filter(({ sites }) => sites === 1);
  const macros = movable.filter((cell) => cells.kind[cell] !== CellKind.Standard);
  const given = new Set(singles(macros).map(({ x0, y0 }) => `${x0} ${y0}`));
  singles(movable)
    .filter(({ x0, y0 }) => !given.has(`${x0} ${y0}`))
    .forEach((gap, index) => {
      const reach = { ...gap, x0: gap.x0 - gap.row.siteWidth, x1: gap.x1 + gap.row.siteWidth };
      const beside =
        index < NAMED_GAPS
          ? movable.filter((cell) => overlaps(cellRect(design, placement, cell), reach))
          : [];
      log.add('one-site-gap', Array.from(beside, (cell) => cells.names[cell]).join(' / '), [...beside]);
    });
  return log.list();
}
