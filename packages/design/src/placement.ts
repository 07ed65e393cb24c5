import type { Design } from './design.js';
import type { Rect } from './geometry.js';
import { orientedX, orientedY, QUARTER_TURN } from './orientation.js';

/** Where each cell is: the lower-left corner of its box as oriented, or NaN while it is unplaced. */
export interface Placement {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly orientation: Uint8Array;
}

export function copyPlacement(placement: Placement): Placement {
  return { x: placement.x.slice(), y: placement.y.slice(), orientation: placement.orientation.slice() };
}

/** A copy for a placer that starts from nothing: movable cells lose any mirroring that the input gave them. */
export function freshPlacement(design: Design, placement: Placement): Placement {
  const fresh = copyPlacement(placement);
  for (let cell = 0; cell < design.cells.count; cell++)
    if (!design.cells.fixed[cell]) fresh.orientation[cell] = 0;
  return fresh;
}

export function isPlaced(placement: Placement, cell: number): boolean {
  return Number.isFinite(placement.x[cell]) && Number.isFinite(placement.y[cell]);
}

export function placedWidth(design: Design, placement: Placement, cell: number): number {
  return placement.orientation[cell] & QUARTER_TURN ? design.cells.height[cell] : design.cells.width[cell];
}

export function placedHeight(design: Design, placement: Placement, cell: number): number {
  return placement.orientation[cell] & QUARTER_TURN ? design.cells.width[cell] : design.cells.height[cell];
}

export function cellRect(design: Design, placement: Placement, cell: number): Rect {
  const x0 = placement.x[cell];
  const y0 = placement.y[cell];
  return {
    x0,
    y0,
    x1: x0 + placedWidth(design, placement, cell),
    y1: y0 + placedHeight(design, placement, cell),
  };
}

/** The cell's box with its halo, if it has one. */
export function keepOutRect(design: Design, placement: Placement, cell: number): Rect {
  const box = cellRect(design, placement, cell);
  const halo = design.halos.get(cell);
  if (!halo) return box;
  return { x0: box.x0 - halo.left, y0: box.y0 - halo.bottom, x1: box.x1 + halo.right, y1: box.y1 + halo.top };
}

export function pinX(design: Design, placement: Placement, pin: number): number {
  const { cell, dx, dy } = design.pins;
  const owner = cell[pin];
  const centre = placement.x[owner] + placedWidth(design, placement, owner) / 2;
  return centre + orientedX(placement.orientation[owner], dx[pin], dy[pin]);
}

export function pinY(design: Design, placement: Placement, pin: number): number {
  const { cell, dx, dy } = design.pins;
  const owner = cell[pin];
  const centre = placement.y[owner] + placedHeight(design, placement, owner) / 2;
  return centre + orientedY(placement.orientation[owner], dx[pin], dy[pin]);
}

export interface Displacement {
  readonly total: number;
  readonly mean: number;
  readonly max: number;
}

/** Manhattan distance that the movable cells travelled, in reported units. Unplaced cells do not count. */
export function displacement(design: Design, from: Placement, to: Placement): Displacement {
  let [total, max, count] = [0, 0, 0];
  for (let cell = 0; cell < design.cells.count; cell++) {
    const distance = Math.abs(to.x[cell] - from.x[cell]) + Math.abs(to.y[cell] - from.y[cell]);
    if (design.cells.fixed[cell] || !Number.isFinite(distance)) continue;
    total += distance / design.units.scale;
    max = Math.max(max, distance / design.units.scale);
    count++;
  }
  return { total, mean: count > 0 ? total / count : 0, max };
}
