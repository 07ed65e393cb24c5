import { CellKind, QUARTER_TURN, softSize, tolerance } from '@cellwright/design';
import type { Design, Rect, Size } from '@cellwright/design';

/** Whether the cell is something that a floorplan must find room for, or round which it must be built. */
export function isBlock({ cells }: Design, cell: number): boolean {
  return cells.kind[cell] !== CellKind.Port && cells.solid[cell] === 1;
}

/** What white space is measured against: soft blocks count with their stated area, others with their box. */
export function blockArea(design: Design): number {
  const { cells, shapes } = design;
  let area = 0;
  for (let cell = 0; cell < cells.count; cell++) {
    const shape = shapes?.get(cell);
    if (isBlock(design, cell))
      area += shape?.kind === 'soft' ? shape.area : cells.width[cell] * cells.height[cell];
  }
  return area;
}

/** The outline at the origin with `whitespace` times the blocks' area to spare. `aspect` is width over height. */
export function outlineFor(area: number, whitespace: number, aspect: number): Rect {
  const total = (1 + whitespace) * area;
  return { x0: 0, y0: 0, x1: Math.sqrt(total * aspect), y1: Math.sqrt(total / aspect) };
}

/** By what factor `room` must grow, on both sides, to hold the block alone in its best shape and orientation. */
function growthFor(design: Design, cell: number, room: Size): number {
  const { cells } = design;
  const shape = design.shapes?.get(cell);
  const within = (width: number, height: number): number => {
    const size =
      shape?.kind === 'soft'
        ? softSize(shape, width / height)
        : { width: cells.width[cell], height: cells.height[cell] };
    return Math.max((size.width - tolerance(design)) / width, (size.height - tolerance(design)) / height);
  };
  const upright = within(room.width, room.height);
  return cells.symmetry[cell] & QUARTER_TURN ? Math.min(upright, within(room.height, room.width)) : upright;
}

/** Words for a floorplanner's error or failure. */
export interface OutlineFault {
  readonly code: string;
  readonly message: string;
  readonly remedy: string;
}

function sides({ units }: Design, width: number, height: number): string {
  return [width, height].map((side) => Number((side / units.scale).toPrecision(6))).join(' × ');
}

/** The white space of the die with both sides `growth` times as long, rounded up. */
function whitespaceAt(design: Design, growth: number): number {
  const { x0, y0, x1, y1 } = design.die;
  return Math.ceil(1000 * (((x1 - x0) * (y1 - y0) * growth ** 2) / blockArea(design) - 1)) / 1000;
}

/** Names the movable block that is furthest from fitting the die even by itself, if there is one. */
function oversizedBlock(design: Design): OutlineFault | undefined {
  const { cells, die } = design;
  const room = { width: die.x1 - die.x0, height: die.y1 - die.y0 };
  let [worst, growth] = [-1, 1];
  for (let cell = 0; cell < cells.count; cell++) {
    const needed = cells.fixed[cell] ? 0 : growthFor(design, cell, room);
    if (needed > growth) [worst, growth] = [cell, needed];
  }
  if (worst < 0) return undefined;
  const size = sides(design, cells.width[worst], cells.height[worst]);
  return {
    code: 'block-too-large',
    message: `Block "${cells.names[worst]}" (${size}) does not fit the outline of ${sides(design, room.width, room.height)} in any allowed shape or orientation.`,
    remedy: `Change the outline's aspect ratio, or give it a white space of at least ${whitespaceAt(design, growth)}.`,
  };
}

/** Why a floorplanner should not even start on the design, if there is a plain reason. */
export function floorplanFault(design: Design): OutlineFault | undefined {
  const { cells, rows, rules } = design;
  const onRows = cells.kind.findIndex(
    (kind, cell) =>
      !cells.fixed[cell] && (kind !== CellKind.Macro || (rules.macrosOnRows && rows.length > 0)),
  );
  if (onRows < 0) return oversizedBlock(design);
  return {
    code: 'not-a-floorplan',
    message: `Cell "${cells.names[onRows]}" must sit on rows, and a floorplanner places free blocks.`,
    remedy: 'Use a placer for this design. A flow can floorplan its macros first.',
  };
}

/** For a search whose best attempt needs a die with both sides `growth` times as long. */
export function missedOutline(design: Design, growth: number): OutlineFault {
  const { x0, y0, x1, y1 } = design.die;
  const needed = sides(design, (x1 - x0) * growth, (y1 - y0) * growth);
  return {
    code: 'outline-not-met',
    message: `No floorplan was found that fits the outline of ${sides(design, x1 - x0, y1 - y0)}. The best attempt is saved.`,
    remedy: `A white space of ${whitespaceAt(design, growth)} would do (an outline of ${needed}). Enlarge the outline, or search longer.`,
  };
}
