import {
  areaUse,
  boundingRect,
  cellRect,
  clamp,
  fenceOf,
  footprints,
  freeSegments,
  isPlaced,
  movableCells,
  obstacleRects,
  overlaps,
  rectArea,
  rowHeight,
  sharedArea,
} from '@cellwright/model';
import type { Design, Placement, Point, Rect } from '@cellwright/model';

/** Cells that lie together, and the part of the core that they may spread over. */
export interface Window {
  readonly box: Rect;
  readonly cells: Int32Array;
}

/** A window has this many times the free area that its cells need. */
const ROOM = 4;
/** With less room than this, bins over the whole core are fine enough. */
const NEARLY_EMPTY = 8;
const MAX_WINDOWS = 32;
/** Fewer cells than this are parted as well by the legalizer. */
const FEWEST_CELLS = 6;

/** The fences, -1 for the open core, that the cells leave nearly empty at the target density. */
export function nearlyEmptyFences(design: Design, placement: Placement, density: number): number[] {
  return areaUse(design, freeSegments(design, obstacleRects(design, placement)))
    .filter(({ cellArea, freeArea }) => cellArea > 0 && NEARLY_EMPTY * cellArea < density * freeArea)
    .map(({ fence }) => fence);
}

/**
 * Bins over a nearly empty core are far larger than the cells, which then overlap unseen. This finds the crowds in
 * a placement, largest first, and a window round each, for bins of the usual size. A window is grown from the
 * most crowded spot left until it has room for all the cells in it, and windows that meet become one.
 */
export function windowsRound(design: Design, placement: Placement, density: number): Window[] {
  const segments = freeSegments(design, obstacleRects(design, placement));
  const { width, height } = footprints(design);
  const centres = Array.from({ length: design.cells.count }, (_, cell): Point => {
    const { x0, y0, x1, y1 } = cellRect(design, placement, cell);
    return { x: (x0 + x1) / 2, y: (y0 + y1) / 2 };
  });
  const needOf = (cells: Int32Array): number =>
    (ROOM / density) * cells.reduce((area, cell) => area + width[cell] * height[cell], 0);
  const step = 2 * rowHeight(design);

  return nearlyEmptyFences(design, placement, density).flatMap((fence) => {
    const free = segments.filter((segment) => segment.fence === fence);
    const bounds = boundingRect(free);
    const members = movableCells(design).filter((cell) => fenceOf(design, cell) === fence);
    if (!members.every((cell) => isPlaced(placement, cell))) return [];
    const inside = (box: Rect, cell: number): boolean => {
      const x = clamp(centres[cell].x, bounds.x0, bounds.x1);
      const y = clamp(centres[cell].y, bounds.y0, bounds.y1);
      return x >= box.x0 && x <= box.x1 && y >= box.y0 && y <= box.y1;
    };
    const grownFrom = (seed: Int32Array): Rect => {
      for (let cells = seed, side = step; ; side *= 1.1) {
        const mean = (axis: 'x' | 'y'): number =>
          cells.reduce((sum, cell) => sum + centres[cell][axis], 0) / cells.length;
        const longest = cells.reduce((most, cell) => Math.max(most, width[cell], height[cell]), 0);
        side = Math.max(side, 2 * longest, Math.sqrt(needOf(cells)));
        const box = squareWithin(bounds, { x: mean('x'), y: mean('y') }, side);
        const held = members.filter((cell) => inside(box, cell));
        if (held.length > 0) cells = held;
        const room = free.reduce((area, rect) => area + sharedArea(rect, box), 0);
        if (room >= needOf(cells) || side > 2 * Math.max(bounds.x1 - bounds.x0, bounds.y1 - bounds.y0))
          return box;
      }
    };

    let boxes: Rect[] = [];
    for (let left = members, tries = 0; left.length > 0 && tries < MAX_WINDOWS; tries++) {
      const seed = mostCrowded(left, centres, 2 * step);
      if (seed.length < Math.min(FEWEST_CELLS, members.length) && tries > 0) break;
      let box = grownFrom(seed);
      for (let met; (met = boxes.filter((other) => overlaps(other, box))).length > 0;) {
        boxes = boxes.filter((other) => !overlaps(other, box));
        box = boundingRect([box, ...met]);
      }
      boxes.push(box);
      left = left.filter((cell) => !inside(box, cell));
    }
    const windowOf = (cell: number): number => boxes.findIndex((box) => inside(box, cell));
    return boxes
      .map((box, index) => ({ box, cells: members.filter((cell) => windowOf(cell) === index) }))
      .filter(({ cells }) => cells.length > 0)
      .sort((a, b) => b.cells.length - a.cells.length);
  });
}

/** The parts of the rows that lie in the box. A row counts in its whole height, or not at all. */
export function clipped(free: readonly Rect[], box: Rect): Rect[] {
  return free
    .filter(({ y0, y1 }) => y0 + y1 >= 2 * box.y0 && y0 + y1 <= 2 * box.y1)
    .map(({ x0, y0, x1, y1 }) => ({ x0: Math.max(x0, box.x0), y0, x1: Math.min(x1, box.x1), y1 }))
    .filter((rect) => rectArea(rect) > 0 && rect.x1 > rect.x0);
}

function mostCrowded(cells: Int32Array, centres: readonly Point[], side: number): Int32Array {
  const bins = new Map<string, number[]>();
  let fullest: number[] = [];
  for (const cell of cells) {
    const key = `${Math.floor(centres[cell].x / side)} ${Math.floor(centres[cell].y / side)}`;
    const members = bins.get(key) ?? [];
    bins.set(key, members);
    if (members.push(cell) > fullest.length) fullest = members;
  }
  return Int32Array.from(fullest);
}

/** A square round a point, pushed inside `bounds` and cut to them. */
function squareWithin(bounds: Rect, { x, y }: Point, side: number): Rect {
  const x0 = Math.max(bounds.x0, Math.min(x - side / 2, bounds.x1 - side));
  const y0 = Math.max(bounds.y0, Math.min(y - side / 2, bounds.y1 - side));
  return { x0, y0, x1: Math.min(bounds.x1, x0 + side), y1: Math.min(bounds.y1, y0 + side) };
}
