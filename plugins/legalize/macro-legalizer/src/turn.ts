import type { Problem } from '@cellwright/kernel';
import {
  boundingRect,
  coreRect,
  fenceOf,
  MIRROR_X,
  placedHeight,
  placedWidth,
  QUARTER_TURN,
} from '@cellwright/model';
import type { Design, Placement, Rect } from '@cellwright/model';

export function mayTurn({ cells, rules }: Design, cell: number): boolean {
  return !rules.macrosOnRows && (cells.symmetry[cell] & QUARTER_TURN) !== 0;
}

/** A quarter turn about the centre. Exchanging x and y alone would mirror the macro too. */
export function turn(design: Design, placement: Placement, cell: number): void {
  const shift = (placedWidth(design, placement, cell) - placedHeight(design, placement, cell)) / 2;
  placement.x[cell] += shift;
  placement.y[cell] -= shift;
  placement.orientation[cell] ^= QUARTER_TURN | MIRROR_X;
}

/** Whether the macro fits in the box as it lies, and whether it would once turned. */
function fitIn(
  { x0, y0, x1, y1 }: Rect,
  design: Design,
  placement: Placement,
  cell: number,
): [boolean, boolean] {
  const width = placedWidth(design, placement, cell);
  const height = placedHeight(design, placement, cell);
  return [width <= x1 - x0 && height <= y1 - y0, height <= x1 - x0 && width <= y1 - y0];
}

function fenceBox(design: Design, cell: number): Rect | undefined {
  const fence = fenceOf(design, cell);
  return fence < 0 ? undefined : boundingRect(design.regions[fence].rects);
}

export function fitsOnlyTurned(design: Design, placement: Placement, cell: number): boolean {
  const [lying, turned] = fitIn(fenceBox(design, cell) ?? coreRect(design), design, placement, cell);
  return !lying && turned && mayTurn(design, cell);
}

export function noRoom(design: Design, placement: Placement, cell: number): Problem {
  const name = design.cells.names[cell];
  const fence = fenceBox(design, cell);
  const room = fence ? 'its fence' : design.rules.macrosOnRows ? 'the core' : 'the die';
  const [lying, turned] = fitIn(
    fence ?? (design.rules.macrosOnRows ? coreRect(design) : design.die),
    design,
    placement,
    cell,
  );
  if (lying || (turned && mayTurn(design, cell))) {
    const message = `No room was found for macro "${name}" beside the other macros and obstacles.`;
    return { code: 'no-room', message, remedy: 'Enlarge the core, or shrink the halos.' };
  }
  const cause = turned ? 'fits only on its side, and may not be turned,' : 'does not fit';
  const or = turned && !design.rules.macrosOnRows ? ', or add R90 to the SYMMETRY of the macro' : '';
  return {
    code: 'no-room',
    message: `Macro "${name}" ${cause} in ${room}.`,
    remedy: `Enlarge ${room}${or}.`,
  };
}
