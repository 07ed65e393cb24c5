import {
  emptyRuns,
  fenceOf,
  freeSegments,
  keepOutRect,
  obstacleRects,
  sitesTaken,
  siteWidth,
  suitsSite,
  tolerance,
} from '@cellwright/model';
import type { Design, Placement, Rect, RowLayout, Segment } from '@cellwright/model';

/** A segment with its one-row cells, from left to right. */
export interface Lane {
  readonly segment: Segment;
  /** For each end, 1 if exactly one site lies empty beyond it, such as the padding of a tall cell; else 0. */
  readonly beyond: readonly [left: number, right: number];
  cells: number[];
}

/** The segments between the obstacles and the `blocks`, with no cells in them. */
export function emptyLanes(design: Design, placement: Placement, blocks: readonly number[]): Lane[] {
  const [site, slack] = [siteWidth(design), tolerance(design)];
  const padded = blocks.map((cell): Rect => {
    const box = keepOutRect(design, placement, cell);
    return {
      ...box,
      x0: box.x0 - design.cells.padding[cell] * site,
      x1: box.x1 + design.cells.padding[cell] * site,
    };
  });
  // Both lists are sorted, and each segment lies within one run.
  const runs = emptyRuns(design, placement, blocks);
  let at = 0;
  return freeSegments(design, obstacleRects(design, placement).concat(padded)).map((segment) => {
    while (runs[at].row !== segment.row || runs[at].x1 < segment.x1 - slack) at++;
    const single = (length: number): number => Number(Math.round(length / segment.row.siteWidth) === 1);
    return {
      segment,
      beyond: [single(segment.x0 - runs[at].x0), single(runs[at].x1 - segment.x1)],
      cells: [],
    };
  });
}

/** Each cell of the layout goes to the nearest lane that may hold it. Tall cells may have taken its place. */
export function lanesOf(
  { design, cells }: RowLayout,
  placement: Placement,
  blocks: readonly number[],
): Lane[] {
  const lanes = emptyLanes(design, placement, blocks);
  let at = 0;
  for (const cell of cells) {
    const [x, y] = [middleOf(design, placement, cell), placement.y[cell]];
    const distance = ({ segment }: Lane): number =>
      accepts(design, segment, cell)
        ? Math.max(0, segment.x0 - x, x - segment.x1) + Math.abs(segment.y0 - y)
        : Infinity;
    const passed = ({ segment }: Lane): boolean => segment.y0 < y || (segment.y0 === y && segment.x1 < x);
    while (at + 1 < lanes.length && passed(lanes[at])) at++;
    const lane =
      distance(lanes[at]) === 0 ? lanes[at] : lanes.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    lane.cells.push(cell);
  }
  return lanes;
}

export function accepts(design: Design, { fence, row }: Segment, cell: number): boolean {
  const isLowEnough = design.cells.height[cell] <= row.height * (1 + 1e-9);
  return fence === fenceOf(design, cell) && isLowEnough && suitsSite(design, cell, row);
}

export function middleOf({ cells }: Design, placement: Placement, cell: number): number {
  return placement.x[cell] + cells.width[cell] / 2;
}

/** For each gap, those at the ends included: the sites that lie empty there however tightly the cells are packed. */
export function marginsOf({ cells: { padding } }: Design, { cells, beyond }: Lane): number[] {
  return Array.from(
    { length: cells.length + 1 },
    (_, gap) =>
      (gap > 0 ? padding[cells[gap - 1]] : beyond[0]) +
      (gap < cells.length ? padding[cells[gap]] : beyond[1]),
  );
}

export function freeSites(design: Design, { segment, cells }: Lane): number {
  return cells.reduce((free, cell) => free - sitesTaken(design, cell, segment.row.siteWidth), segment.sites);
}

/**
 * How far the lane is from having a spacing without one-site gaps; 0 if it has one. An overfull lane is further than
 * one with a single free site, so that giving a cell away is always progress.
 */
export function shortfall(design: Design, lane: Lane): number {
  if (lane.cells.length === 0) return 0;
  const margins = marginsOf(design, lane);
  const spare = freeSites(design, lane) - margins.filter((margin) => margin === 1).length;
  if (spare < 0) return 1 - spare;
  return spare === 1 && margins.every((margin) => margin === 0) ? 1 : 0;
}
