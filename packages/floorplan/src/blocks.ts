import { cellsWhere, freshPlacement, isPlaced, movableCells, shapeRects } from '@cellwright/design';
import type { Design, Placement, Rect } from '@cellwright/design';
import { isBlock } from './outline.js';

/** The movable cells that take up room. */
export function cellsToPack(design: Design): Int32Array {
  const { fixed, solid, width, height } = design.cells;
  return cellsWhere(design, (cell) => !fixed[cell] && solid[cell] > 0 && width[cell] * height[cell] > 0);
}

/** A copy with every movable cell unturned in the outline's lower-left corner, where those of no size may stay. */
export function startingFloorplan(design: Design, placement: Placement, outline: Rect): Placement {
  const start = freshPlacement(design, placement);
  for (const cell of movableCells(design)) [start.x[cell], start.y[cell]] = [outline.x0, outline.y0];
  return start;
}

/** The true shapes of the pre-placed blocks, and the hard blockages, whose `cell` is -1. They may overlap. */
export function obstacleShapes(design: Design, placement: Placement): { rect: Rect; cell: number }[] {
  const given = cellsWhere(
    design,
    (cell) => design.cells.fixed[cell] > 0 && isBlock(design, cell) && isPlaced(placement, cell),
  );
  return [
    ...[...given].flatMap((cell) => shapeRects(design, placement, cell).map((rect) => ({ rect, cell }))),
    ...design.blockages.filter(({ kind }) => kind === 'hard').map((rect) => ({ rect, cell: -1 })),
  ];
}
