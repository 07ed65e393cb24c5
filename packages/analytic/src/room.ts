import {
  areaUse,
  CellKind,
  clamp,
  fenceOf,
  footprints,
  freeSegments,
  movableCells,
  obstacleRects,
  rectArea,
} from '@cellwright/model';
import type { Design, Placement, Rect, Segment } from '@cellwright/model';

/** By cell: the box that it takes. */
export interface Sizes {
  readonly width: Float64Array;
  readonly height: Float64Array;
}

/** A stretch of row between obstacles is a pocket if it holds fewer than this many typical cells. */
const POCKET_CELLS = 12;

/** As much of the claims as each fence has room for. A claim is how many times its own area a cell would like. */
export function grantedClaims(
  design: Design,
  placement: Placement,
  claims: Float64Array,
  density: number,
): Float64Array {
  const uses = areaUse(design, freeSegments(design, obstacleRects(design, placement)));
  const { width, height } = footprints(design);
  const wanted = uses.map(() => 0);
  const spare = uses.map(({ cellArea, freeArea }) => density * freeArea - cellArea);
  for (const cell of movableCells(design)) {
    // Twice, as a halo grows with its macro.
    spare[fenceOf(design, cell) + 1] -= 2 * haloArea(design, cell);
    wanted[fenceOf(design, cell) + 1] += (claims[cell] - 1) * width[cell] * height[cell];
  }
  const shares = spare.map((area, at) => clamp(area / wanted[at] || 0, 0, 1));
  // A hair less, so that rounding cannot take the cells past the density.
  return claims.map((claim, cell) => 1 + 0.999 * (claim - 1) * shares[fenceOf(design, cell) + 1]);
}

function haloArea({ cells, halos }: Design, cell: number): number {
  const halo = halos.get(cell);
  if (!halo) return 0;
  const whole = (cells.width[cell] + halo.left + halo.right) * (cells.height[cell] + halo.bottom + halo.top);
  return whole - cells.width[cell] * cells.height[cell];
}

/** Grows the movable cells by their factors. Standard cells only grow wider. */
export function grow(design: Design, { width, height }: Sizes, factors: Float64Array): void {
  for (const cell of movableCells(design)) {
    const taller = design.cells.kind[cell] === CellKind.Macro ? Math.sqrt(factors[cell]) : 1;
    width[cell] *= factors[cell] / taller;
    height[cell] *= taller;
  }
}

/**
 * Whole cells seldom fill a pocket, and those that do not fit have to go far. So each pocket is shortened by the
 * width of a typical cell, as far as `cells` still have room at `density`.
 */
export function withoutPocketWaste(
  design: Design,
  segments: readonly Segment[],
  cells: Int32Array,
  { width, height }: Sizes,
  density: number,
): readonly Rect[] {
  const standard = cells.filter((cell) => design.cells.kind[cell] === CellKind.Standard);
  const sum = (of: Int32Array, term: (cell: number) => number): number =>
    of.reduce((total, cell) => total + term(cell), 0);
  // Weighted by area, as it is the wide cells that are left over.
  const typical = sum(standard, (cell) => width[cell] ** 2) / sum(standard, (cell) => width[cell]);
  const wasteOf = ({ x0, x1, sites, row }: Segment): number =>
    sites < row.sites && x1 - x0 < POCKET_CELLS * typical ? Math.min(typical, x1 - x0) : 0;
  const waste = segments.reduce((area, segment) => area + wasteOf(segment) * segment.row.height, 0);
  if (waste === 0) return segments;
  const free = segments.reduce((area, segment) => area + rectArea(segment), 0);
  const spare = free - sum(cells, (cell) => width[cell] * height[cell] + haloArea(design, cell)) / density;
  const share = clamp(spare / (2 * waste), 0, 1);
  return segments.map((segment) => {
    const cut = (share * wasteOf(segment)) / 2;
    return { ...segment, x0: segment.x0 + cut, x1: segment.x1 - cut };
  });
}
