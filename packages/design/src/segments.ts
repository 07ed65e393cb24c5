import type { Design, Row } from './design.js';
import { firstIndex } from './geometry.js';
import type { Rect } from './geometry.js';
import { isPlaced, keepOutRect } from './placement.js';
import type { Placement } from './placement.js';
import { rowRect, tolerance } from './rows.js';

/** A run of free sites in one row. Its box starts and ends on site boundaries. */
export interface Segment extends Rect {
  readonly row: Row;
  readonly sites: number;
  /** The fence that the segment lies in, or -1. It takes exactly the cells with the same `fenceOf`. */
  readonly fence: number;
}

/** The index of the fence region that the cell must stay in, or -1. */
export function fenceOf(design: Design, cell: number): number {
  const region = design.cells.region[cell];
  return region >= 0 && design.regions[region].kind === 'fence' ? region : -1;
}

/** What no movable cell may touch: hard blockages, and solid fixed cells with their halos. */
export function obstacleRects(design: Design, placement: Placement): Rect[] {
  const { cells } = design;
  const rects: Rect[] = design.blockages.filter((blockage) => blockage.kind === 'hard');
  for (let cell = 0; cell < cells.count; cell++) {
    if (cells.fixed[cell] && cells.solid[cell] && isPlaced(placement, cell)) {
      rects.push(keepOutRect(design, placement, cell));
    }
  }
  return rects;
}

const BLOCKED = -2;
const OPEN = -1;

/** The rows, cut by `obstacles` and at the edges of fences. Sorted by y, then by x. */
export function freeSegments(design: Design, obstacles: readonly Rect[]): Segment[] {
  const slack = tolerance(design) / 2;
  const blocking = rectsByRow(design.rows, obstacles, slack);
  const fences = design.regions.map((region) =>
    rectsByRow(design.rows, region.kind === 'fence' ? region.rects : [], slack),
  );
  return design.rows.flatMap((row, index) => {
    const owner = new Int32Array(row.sites).fill(OPEN);
    fences.forEach((rects, fence) => markFence(owner, row, rects[index], fence, slack));
    for (const rect of blocking[index]) owner.fill(BLOCKED, ...sitesTouched(row, rect, slack));
    return runsOf(owner, row);
  });
}

function rectsByRow(rows: readonly Row[], rects: readonly Rect[], slack: number): Rect[][] {
  const tallest = rows.reduce((most, row) => Math.max(most, row.height), 0);
  const byRow = rows.map((): Rect[] => []);
  for (const rect of rects) {
    if (rect.x1 - rect.x0 <= slack || rect.y1 - rect.y0 <= slack) continue;
    let index = firstIndex(rows.length, (at) => rows[at].y + tallest > rect.y0);
    for (; index < rows.length && rows[index].y < rect.y1 - slack; index++) {
      if (rows[index].y + rows[index].height > rect.y0 + slack) byRow[index].push(rect);
    }
  }
  return byRow;
}

function sitesTouched(row: Row, rect: Rect, slack: number): [from: number, to: number] {
  const from = Math.floor((rect.x0 + slack - row.x) / row.siteWidth);
  const to = Math.ceil((rect.x1 - slack - row.x) / row.siteWidth);
  return [Math.max(0, from), Math.max(0, Math.min(row.sites, to))];
}

/** A site wholly inside the fence is the fence's; one that its edge crosses is of use to nobody. */
function markFence(owner: Int32Array, row: Row, rects: readonly Rect[], fence: number, slack: number): void {
  if (rects.length === 0) return;
  const covered = new Float64Array(row.sites);
  for (const rect of rects) {
    const height = Math.min(rect.y1, row.y + row.height) - Math.max(rect.y0, row.y);
    const [from, to] = sitesTouched(row, rect, slack);
    for (let site = from; site < to; site++) {
      const x = row.x + site * row.siteWidth;
      covered[site] += height * (Math.min(rect.x1, x + row.siteWidth) - Math.max(rect.x0, x));
    }
  }
  const whole = (row.siteWidth - slack) * (row.height - slack);
  covered.forEach((area, site) => {
    if (area > 0) owner[site] = area >= whole && owner[site] === OPEN ? fence : BLOCKED;
  });
}

function runsOf(owner: Int32Array, row: Row): Segment[] {
  const { y0, y1 } = rowRect(row);
  const segments: Segment[] = [];
  for (let from = 0, to = 0; from < row.sites; from = to) {
    while (to < row.sites && owner[to] === owner[from]) to++;
    if (owner[from] === BLOCKED) continue;
    const [x0, x1] = [row.x + from * row.siteWidth, row.x + to * row.siteWidth];
    segments.push({ x0, y0, x1, y1, row, sites: to - from, fence: owner[from] });
  }
  return segments;
}
