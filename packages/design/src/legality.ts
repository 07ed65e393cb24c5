import { CellKind, Fixity } from './design.js';
import type { Design } from './design.js';
import { contains, overlaps, rectArea, sharedArea } from './geometry.js';
import type { Rect } from './geometry.js';
import { gridStep } from './library.js';
import { QUARTER_TURN } from './orientation.js';
import { forEachOverlap } from './overlap.js';
import { cellRect, isPlaced, keepOutRect } from './placement.js';
import type { Placement } from './placement.js';
import { orientationOnRow, rowAt, SITE_TOLERANCE, siteWidth, suitsSite, tolerance } from './rows.js';
import { fenceOf } from './segments.js';
import { isMisshapen, shapeRects } from './shapes.js';
import { ViolationLog } from './violations.js';
import type { Violation } from './violations.js';

/** A pile of n cells has n² overlaps, so counting stops here. */
const MAX_OVERLAPS = 1000;

/**
 * Everything that keeps a placement from being legal; empty when it is. The kinds are `unplaced`,
 * `off-row`, `off-site`, `turned`, `wrong-site`, `wrong-rail`, `outside-die`, `off-grid`,
 * `shape`, `fence`, `overlap`, `blockage`, `halo`
 * and `padding`. `log` is told of every fault, where the result names only the first few.
 */
export function checkPlacement(design: Design, placement: Placement, log = new ViolationLog()): Violation[] {
  const { cells } = design;
  const slack = tolerance(design);
  for (let cell = 0; cell < cells.count; cell++) {
    const fault = isPlaced(placement, cell) ? positionFault(design, placement, cell, slack) : 'unplaced';
    if (fault) log.add(fault, cells.names[cell], [cell]);
    if (isMisshapen(design, cell)) log.add('shape', cells.names[cell], [cell]);
  }
  logOverlaps(design, placement, log);
  return log.list();
}

/** The cells that are fixed in `design`, had a position in `before`, and are elsewhere in `after`. */
export function checkFixedCells(design: Design, before: Placement, after: Placement): Violation[] {
  const slack = tolerance(design);
  const log = new ViolationLog();
  for (let cell = 0; cell < design.cells.count; cell++) {
    if (!design.cells.fixed[cell] || !isPlaced(before, cell)) continue;
    const stayed =
      Math.abs(after.x[cell] - before.x[cell]) <= slack &&
      Math.abs(after.y[cell] - before.y[cell]) <= slack &&
      after.orientation[cell] === before.orientation[cell];
    if (!stayed) log.add('fixed-moved', design.cells.names[cell], [cell]);
  }
  return log.list();
}

function positionFault(
  design: Design,
  placement: Placement,
  cell: number,
  slack: number,
): string | undefined {
  if (design.cells.fixed[cell] === Fixity.Fixed) return undefined;
  const box = cellRect(design, placement, cell);
  if (breaksFence(design, cell, box, slack)) return 'fence';
  const isMacro = design.cells.kind[cell] === CellKind.Macro;
  if (isMacro && !design.rules.macrosOnRows) {
    if (!contains(design.die, box, slack)) return 'outside-die';
    return isOnGrid(design, box, slack) ? undefined : 'off-grid';
  }

  const lowest = rowAt(design.rows, box, slack);
  if (!lowest) return 'off-row';
  for (let y = lowest.y + lowest.height; y < box.y1 - slack;) {
    const row = rowAt(design.rows, { x0: box.x0, x1: box.x1, y0: y }, slack);
    if (!row) return 'off-row';
    y += row.height;
  }
  const site = (box.x0 - lowest.x) / lowest.siteWidth;
  if (Math.abs(site - Math.round(site)) > SITE_TOLERANCE) return 'off-site';
  const orientation = placement.orientation[cell];
  if (orientation & QUARTER_TURN) return 'turned';
  if (!isMacro && !suitsSite(design, cell, lowest)) return 'wrong-site';
  if (!isMacro && orientationOnRow(design, cell, lowest, orientation) !== orientation) return 'wrong-rail';
  return undefined;
}

/** A floorplan without rows is a sketch, and is on no grid. */
function isOnGrid({ library, rows }: Design, { x0, y0 }: Rect, slack: number): boolean {
  if (library.manufacturingGrid === undefined || rows.length === 0) return true;
  const step = gridStep(library);
  return [x0, y0].every((value) => Math.abs(value - Math.round(value / step) * step) <= slack);
}

function breaksFence(design: Design, cell: number, box: Rect, slack: number): boolean {
  const own = fenceOf(design, cell);
  return design.regions.some((region, index) => {
    if (region.kind !== 'fence') return false;
    if (index !== own) return region.rects.some((rect) => overlaps(rect, box, slack));
    const inside = region.rects.reduce((sum, rect) => sum + sharedArea(rect, box), 0);
    return inside < rectArea(box) * (1 - SITE_TOLERANCE);
  });
}

/** Sweeps the cells, grown by their halos and padding, together with the hard blockages. */
function logOverlaps(design: Design, placement: Placement, log: ViolationLog): void {
  const { cells } = design;
  const slack = tolerance(design);
  const site = design.rows.length > 0 ? siteWidth(design) : 0;
  const blockages = design.blockages.filter((blockage) => blockage.kind === 'hard');
  const column = (): Float64Array => new Float64Array(cells.count + blockages.length);
  const boxes = { x0: column(), y0: column(), x1: column(), y1: column() };
  const put = (index: number, rect: Rect, margin: number): void => {
    boxes.x0[index] = rect.x0 - margin;
    boxes.y0[index] = rect.y0;
    boxes.x1[index] = rect.x1 + margin;
    boxes.y1[index] = rect.y1;
  };
  for (let cell = 0; cell < cells.count; cell++) {
    if (!cells.solid[cell] || !isPlaced(placement, cell)) continue;
    put(cell, keepOutRect(design, placement, cell), cells.fixed[cell] ? 0 : cells.padding[cell] * site);
  }
  blockages.forEach((blockage, index) => put(cells.count + index, blockage, 0));

  const given = (box: number): boolean => box >= cells.count || cells.fixed[box] === Fixity.Fixed;
  const body = (box: number): Rect[] =>
    box < cells.count ? shapeRects(design, placement, box) : [blockages[box - cells.count]];
  const meet = (a: Rect[], b: Rect[]): boolean =>
    a.some((one) => b.some((other) => overlaps(one, other, slack)));
  const isStandard = (box: number): boolean => box < cells.count && cells.kind[box] === CellKind.Standard;
  const faultOf = (a: number, b: number): string | undefined => {
    if (given(a) && given(b)) return undefined;
    if (meet(body(a), body(b))) return b < cells.count ? 'overlap' : 'blockage';
    // Margins bind the standard cells that we place; halos may overlap each other and what is given.
    if (!(isStandard(a) && !given(a)) && !(isStandard(b) && !given(b))) return undefined;
    return design.halos.has(a) || design.halos.has(b) ? 'halo' : 'padding';
  };

  forEachOverlap(boxes, slack, (first, second) => {
    const [a, b] = first < second ? [first, second] : [second, first];
    const fault = faultOf(a, b);
    if (!fault) return true;
    const offenders = b < cells.count ? [a, b] : [a];
    const count = log.add(fault, offenders.map((cell) => cells.names[cell]).join(' / '), offenders);
    if (count >= MAX_OVERLAPS) log.markCapped(fault);
    return count < MAX_OVERLAPS;
  });
}
