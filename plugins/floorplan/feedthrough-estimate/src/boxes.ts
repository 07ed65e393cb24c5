import { CellwrightError } from '@cellwright/kernel';
import { forEachOverlap, isBlock, isPlaced, shapeRects, tolerance } from '@cellwright/model';
import type { Boxes, Design, Placement } from '@cellwright/model';

/** A floorplan as the feedthrough model takes it. */
export interface FloorplanBoxes {
  readonly boxes: Boxes;
  /** The block of each box, the cell of each block, and the block of each cell or -1. */
  readonly blockOfBox: Int32Array;
  readonly cells: readonly number[];
  readonly blockOfCell: Int32Array;
}

/** Maps each coordinate to the least of those that lie with it within `reach`. */
function snapping(coordinates: readonly number[], reach: number): (value: number) => number {
  const snapped = new Map<number, number>();
  let [anchor, previous] = [-Infinity, -Infinity];
  for (const value of Float64Array.from(coordinates).sort()) {
    if (value - previous > reach) anchor = value;
    snapped.set((previous = value), anchor);
  }
  return (value) => snapped.get(value) ?? value;
}

/** The true shapes of the blocks, with edges that are at most `gap` apart made to meet exactly. */
export function floorplanBoxes(design: Design, placement: Placement, gap: number): FloorplanBoxes {
  const pieces = design.cells.names.flatMap((_, cell) =>
    isBlock(design, cell) && isPlaced(placement, cell)
      ? shapeRects(design, placement, cell).map((rect) => ({ ...rect, cell }))
      : [],
  );
  const reach = Math.max(gap * design.units.scale, tolerance(design));
  const snapX = snapping(
    pieces.flatMap(({ x0, x1 }) => [x0, x1]),
    reach,
  );
  const snapY = snapping(
    pieces.flatMap(({ y0, y1 }) => [y0, y1]),
    reach,
  );
  const kept = pieces.filter(({ x0, y0, x1, y1 }) => snapX(x1) > snapX(x0) && snapY(y1) > snapY(y0));
  const boxes = {
    x0: Float64Array.from(kept, ({ x0 }) => snapX(x0)),
    y0: Float64Array.from(kept, ({ y0 }) => snapY(y0)),
    x1: Float64Array.from(kept, ({ x1 }) => snapX(x1)),
    y1: Float64Array.from(kept, ({ y1 }) => snapY(y1)),
  };
  forEachOverlap(boxes, 0, (a, b) => {
    const [first, second] = [a, b].map((box) => design.cells.names[kept[box].cell]);
    throw new CellwrightError({
      code: 'overlapping-blocks',
      message: `Blocks "${first}" and "${second}" overlap, so feedthroughs cannot be estimated.`,
      remedy: 'Give a floorplan without overlaps. If they come from rounding, raise the option "gap".',
    });
  });
  const cells = [...new Set(kept.map(({ cell }) => cell))];
  const blockOfCell = new Int32Array(design.cells.count).fill(-1);
  cells.forEach((cell, block) => (blockOfCell[cell] = block));
  return { boxes, cells, blockOfCell, blockOfBox: Int32Array.from(kept, ({ cell }) => blockOfCell[cell]) };
}
