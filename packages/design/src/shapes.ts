import type { Design } from './design.js';
import { rectArea } from './geometry.js';
import type { Point, Rect } from './geometry.js';
import { orientedX, orientedY, QUARTER_TURN } from './orientation.js';
import { cellRect } from './placement.js';
import type { Placement } from './placement.js';

/** A rectangle whose sides a floorplanner chooses. Its aspect is its unturned width over its height. */
export interface SoftShape {
  readonly kind: 'soft';
  readonly area: number;
  readonly minAspect: number;
  readonly maxAspect: number;
}

/** A polygon with axis-parallel edges, measured from the lower-left corner of the unturned cell's box. */
export interface RectilinearShape {
  readonly kind: 'rectilinear';
  readonly corners: readonly Point[];
  /** The same area as boxes that do not overlap; see `polygonRects`. */
  readonly rects: readonly Rect[];
}

export type BlockShape = SoftShape | RectilinearShape;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The share by which a soft block may miss its area or its aspect bounds, as files round both. */
const SOFT_TOLERANCE = 1e-3;

/** Cuts a polygon with axis-parallel edges into boxes, slab by slab from the bottom, by the even-odd rule. */
export function polygonRects(corners: readonly Point[]): Rect[] {
  const levels = [...new Set(corners.map(({ y }) => y))].sort((a, b) => a - b);
  const rects: Rect[] = [];
  for (let level = 1; level < levels.length; level++) {
    const [y0, y1] = [levels[level - 1], levels[level]];
    const crossings = corners
      .filter(({ y }, index) => y <= y0 !== corners[(index + 1) % corners.length].y <= y0)
      .map(({ x }) => x)
      .sort((a, b) => a - b);
    for (let at = 0; at < crossings.length; at += 2) {
      const [x0, x1] = [crossings[at], crossings[at + 1]];
      const below = rects.findIndex((rect) => rect.y1 === y0 && rect.x0 === x0 && rect.x1 === x1);
      if (below >= 0) rects[below] = { ...rects[below], y1 };
      else if (x1 > x0) rects.push({ x0, y0, x1, y1 });
    }
  }
  return rects;
}

/** Where a point of the unturned cell lands once the cell is oriented, both from the lower-left corner. */
function orientedPoint({ cells }: Design, cell: number, orientation: number, x: number, y: number): Point {
  const [halfWidth, halfHeight] = [cells.width[cell] / 2, cells.height[cell] / 2];
  const turned = orientation & QUARTER_TURN;
  return {
    x: (turned ? halfHeight : halfWidth) + orientedX(orientation, x - halfWidth, y - halfHeight),
    y: (turned ? halfWidth : halfHeight) + orientedY(orientation, x - halfWidth, y - halfHeight),
  };
}

/** The boxes that the cell covers in an orientation, from its lower-left corner. */
export function orientedRects(design: Design, cell: number, orientation: number): Rect[] {
  const shape = design.shapes?.get(cell);
  const whole = { x0: 0, y0: 0, x1: design.cells.width[cell], y1: design.cells.height[cell] };
  return (shape?.kind === 'rectilinear' ? shape.rects : [whole]).map((rect) => {
    const a = orientedPoint(design, cell, orientation, rect.x0, rect.y0);
    const b = orientedPoint(design, cell, orientation, rect.x1, rect.y1);
    return { x0: Math.min(a.x, b.x), y0: Math.min(a.y, b.y), x1: Math.max(a.x, b.x), y1: Math.max(a.y, b.y) };
  });
}

/** The boxes that a placed cell truly covers. All but rectilinear blocks have one. */
export function shapeRects(design: Design, placement: Placement, cell: number): Rect[] {
  if (design.shapes?.get(cell)?.kind !== 'rectilinear') return [cellRect(design, placement, cell)];
  const [x, y] = [placement.x[cell], placement.y[cell]];
  return orientedRects(design, cell, placement.orientation[cell]).map((rect) => ({
    x0: x + rect.x0,
    y0: y + rect.y0,
    x1: x + rect.x1,
    y1: y + rect.y1,
  }));
}

/** The corners of a placed rectilinear block; nothing for a cell that is a plain box. */
export function shapeCorners(design: Design, placement: Placement, cell: number): Point[] | undefined {
  const shape = design.shapes?.get(cell);
  if (shape?.kind !== 'rectilinear') return undefined;
  return shape.corners.map((corner) => {
    const { x, y } = orientedPoint(design, cell, placement.orientation[cell], corner.x, corner.y);
    return { x: placement.x[cell] + x, y: placement.y[cell] + y };
  });
}

/** The area that the cell covers. */
export function shapeArea(design: Design, cell: number): number {
  return orientedRects(design, cell, 0).reduce((sum, rect) => sum + rectArea(rect), 0);
}

/** The size of a soft block at the allowed aspect nearest to the one asked for. */
export function softSize({ area, minAspect, maxAspect }: SoftShape, aspect = 1): Size {
  const width = Math.sqrt(area * Math.max(minAspect, Math.min(maxAspect, aspect)));
  return { width, height: area / width };
}

/** Whether a soft block is too small, too wide or too tall. */
export function isMisshapen({ cells, shapes }: Design, cell: number): boolean {
  const shape = shapes?.get(cell);
  if (shape?.kind !== 'soft') return false;
  const [width, height] = [cells.width[cell], cells.height[cell]];
  return !(
    width * height >= shape.area * (1 - SOFT_TOLERANCE) &&
    width / height >= shape.minAspect * (1 - SOFT_TOLERANCE) &&
    width / height <= shape.maxAspect * (1 + SOFT_TOLERANCE)
  );
}

/** A design in which the given cells have new unturned sizes. Their pins keep their relative places. */
export function resizeCells(design: Design, sizes: ReadonlyMap<number, Size>): Design {
  if (sizes.size === 0) return design;
  const { cells, pins } = design;
  const [width, height, dx, dy] = [
    cells.width.slice(),
    cells.height.slice(),
    pins.dx.slice(),
    pins.dy.slice(),
  ];
  for (const [cell, size] of sizes) {
    for (const pin of cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1])) {
      dx[pin] &&= (dx[pin] * size.width) / width[cell];
      dy[pin] &&= (dy[pin] * size.height) / height[cell];
    }
    width[cell] = size.width;
    height[cell] = size.height;
  }
  return { ...design, cells: { ...cells, width, height }, pins: { ...pins, dx, dy } };
}
