import {
  CellKind,
  cellsWhere,
  fenceOf,
  freeSegments,
  groupByKey,
  keepOutRect,
  obstacleRects,
  pick,
  SITE_TOLERANCE,
  sitesTaken,
  siteWidth,
  sortedBy,
  tolerance,
} from '@cellwright/design';
import type { Design, Placement, Rect } from '@cellwright/design';
import { SegmentIndex } from '../rows/segment-index.js';

/** Where the cells of a legal placement sit, in segments and sites. */
export interface Seating {
  readonly index: SegmentIndex;
  /** The seated cells, by segment and then from left to right. */
  readonly cells: Int32Array;
  /** By cell; -1 for one that has no seat. */
  readonly segment: Int32Array;
  readonly site: Int32Array;
}

/**
 * Seats every movable cell that lies wholly in one segment. The rest become obstacles: macros, tall cells,
 * and any whose padding hangs over an edge. That cuts the segments anew, so it repeats until all fit.
 */
export function seatCells(design: Design, placement: Placement): Seating {
  const { cells } = design;
  const [slack, pitch] = [tolerance(design), siteWidth(design)];
  const tallest = design.rows.reduce((most, row) => Math.max(most, row.height), 0) + slack;
  const obstacles = obstacleRects(design, placement);
  const block = (cell: number): void => {
    const box: Rect = keepOutRect(design, placement, cell);
    const margin = cells.padding[cell] * pitch;
    obstacles.push({ ...box, x0: box.x0 - margin, x1: box.x1 + margin });
  };
  let wanted: Int32Array = cellsWhere(design, (cell) => {
    if (cells.fixed[cell] || !cells.solid[cell]) return false;
    const plain = cells.kind[cell] === CellKind.Standard && !design.halos.has(cell);
    if (plain && cells.width[cell] > slack && cells.height[cell] <= tallest) return true;
    block(cell);
    return false;
  });
  for (;;) {
    const index = new SegmentIndex(freeSegments(design, obstacles));
    const seating = trySeating(design, placement, index, wanted);
    if (seating.cells.length === wanted.length) return seating;
    for (const cell of wanted) if (seating.segment[cell] < 0) block(cell);
    wanted = seating.cells;
  }
}

function trySeating(design: Design, placement: Placement, index: SegmentIndex, wanted: Int32Array): Seating {
  const { cells } = design;
  const slack = tolerance(design);
  const segment = new Int32Array(cells.count).fill(-1);
  const site = new Int32Array(cells.count);
  for (let at = 0; at < wanted.length && index.levels > 0; at++) {
    const cell = wanted[at];
    const found = index.segmentNear(index.levelNear(placement.y[cell]), placement.x[cell] + slack);
    const { x0, y0, row, sites, fence } = index.segments[found];
    const exact = (placement.x[cell] - x0) / row.siteWidth - cells.padding[cell];
    site[cell] = Math.round(exact);
    const onGrid =
      Math.abs(exact - site[cell]) <= SITE_TOLERANCE && Math.abs(y0 - placement.y[cell]) <= slack;
    const inside = site[cell] >= 0 && site[cell] + sitesTaken(design, cell, row.siteWidth) <= sites;
    const suits = cells.height[cell] <= row.height + slack && fence === fenceOf(design, cell);
    if (onGrid && inside && suits) segment[cell] = found;
  }

  const isSeated = (cell: number): boolean => segment[cell] >= 0;
  const found = sortedBy(cellsWhere(design, isSeated), site);
  const { start, items } = groupByKey(pick(segment, found), index.segments.length);
  const order = pick(found, items);
  let clashes = false;
  index.segments.forEach(({ row }, at) => {
    let end = 0;
    for (const cell of order.subarray(start[at], start[at + 1])) {
      if (site[cell] >= end) end = site[cell] + sitesTaken(design, cell, row.siteWidth);
      else [segment[cell], clashes] = [-1, true];
    }
  });
  return { index, cells: clashes ? order.filter(isSeated) : order, segment, site };
}
