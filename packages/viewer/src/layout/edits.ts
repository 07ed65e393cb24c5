import { boxShape, copyPlacement, Fixity, OUTLINE_LAYER } from '@cellwright/model';
import type { Design, MaskLayout, MaskShape } from '@cellwright/model';
import { markShapes, marksOf, netOf, NO_NET, stackOf } from './marks.js';
import type { Mark } from './marks.js';
import type { Layout } from './protocol.js';

export interface CellPose {
  readonly cell: number;
  readonly x: number;
  readonly y: number;
  readonly orientation: number;
}

/** How an edited layout differs from the one that the run left. */
export interface Edits {
  readonly cells: readonly CellPose[];
  /** Every cell that is now locked. */
  readonly locks: readonly number[];
  /** By their indices in `marksOf`. */
  readonly removed: readonly number[];
  readonly added: readonly Mark[];
}

/** The design as `cellwright check` reads it: what a stage or a person has locked is movable again. */
export function unlocked(design: Design): Design {
  if (!design.cells.fixed.includes(Fixity.Locked)) return design;
  const fixed = design.cells.fixed.map((fixity) => (fixity === Fixity.Locked ? Fixity.Movable : fixity));
  return { ...design, cells: { ...design.cells, fixed } };
}

/** The page judges this layout, and the server saves it. A wire that is on no net becomes a shape. */
export function applyEdits(layout: Layout, edits: Edits): Layout {
  const { cells, locks, removed, added } = edits;
  const placement = copyPlacement(layout.placement);
  for (const { cell, x, y, orientation } of cells) {
    placement.x[cell] = x;
    placement.y[cell] = y;
    placement.orientation[cell] = orientation;
  }
  const moved = { ...layout, design: unlocked(layout.design), placement, locks, drawn: undefined };
  if (removed.length + added.length === 0 && !layout.drawn?.length) return moved;

  const stack = stackOf(layout);
  const marks = editedMarks(layout, edits);
  const routed = marks.filter((mark) => netOf(mark) !== NO_NET);
  const wires = {
    channels: [],
    ...stack,
    segments: routed.filter((mark) => mark.kind === 'wire'),
    vias: routed.filter((mark) => mark.kind === 'via'),
  };
  const shapes = marks.flatMap((mark) => {
    if (mark.kind === 'shape') return mark.shape;
    return mark.net === NO_NET ? markShapes(stack, mark).map((box) => boxShape(box.layer, box)) : [];
  });
  return {
    ...moved,
    wires: layout.wires || routed.length > 0 ? wires : undefined,
    masks: masksWith(layout, shapes),
  };
}

export function editedMarks(layout: Layout, { removed, added }: Edits): Mark[] {
  const gone = new Set(removed);
  return marksOf(layout)
    .filter((_, index) => !gone.has(index))
    .concat(added);
}

/** The preset that routes a routed layout again. */
export function reroutingPreset({ design, routes, wires }: Layout): string | undefined {
  return routes ? 'reroute' : wires && design.rows.length > 0 ? 'channel-route' : undefined;
}

function masksWith({ design, masks }: Layout, shapes: readonly MaskShape[]): MaskLayout | undefined {
  if (!masks && shapes.length === 0) return undefined;
  const chip = {
    name: design.name,
    calls: [],
    shapes: masks ? shapes : [boxShape(OUTLINE_LAYER, design.die), ...shapes],
  };
  return {
    scale: design.units.scale,
    layers: [],
    ...masks,
    symbols: [...(masks?.symbols.slice(0, -1) ?? []), chip],
  };
}
