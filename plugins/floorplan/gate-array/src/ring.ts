import { axisOf, findPads, lineUp, SIDES } from '@cellwright/channels';
import type { Pad, Side } from '@cellwright/channels';
import { CellwrightError } from '@cellwright/kernel';
import { boundingRect, cellRect, coreRect, placedHeight, placedWidth, rowRect } from '@cellwright/model';
import type { PlacedDesign, Rect, RoutingRules } from '@cellwright/model';
import type { BaseArray } from './base-array.js';

/**
 * Moves the pads from round the input's core to round the array, and returns the die. Each keeps its side, its
 * turn among the others, and as nearly as the `places` of a side allow its position in proportion.
 */
export function placeRing(
  layout: PlacedDesign,
  { rows, box }: BaseArray,
  rules: RoutingRules,
  places?: number,
): Rect {
  const { design, placement } = layout;
  const pads = findPads(layout, rules);
  const rectOf = ({ cell }: Pad): Rect => cellRect(design, placement, cell);
  const core = boundingRect(rows.map(rowRect));
  for (const side of SIDES) {
    const axis = axisOf(side);
    const [low, high] = [`${axis}0`, `${axis}1`] as const;
    const middle = (rect: Rect): number => (rect[low] + rect[high]) / 2;
    const members = pads
      .filter((pad) => pad.side === side)
      .sort((a, b) => middle(rectOf(a)) - middle(rectOf(b)));
    if (members.length > (places ?? Infinity)) throw tooManyPads(side, members.length);
    const rects = members.map(rectOf);
    const old = boundingRect([coreRect(design), ...rects]);

    const grain = axis === 'x' ? rules.columnPitch : rules.trackPitch;
    const inGrains = (length: number): number => Math.max(1, Math.ceil(length / grain - 1e-9));
    const breadth = Math.max(1, ...rects.map((rect) => inGrains(rect[high] - rect[low])));
    const length = inGrains(core[high] - core[low]);
    const count = places ?? Math.max(members.length, Math.floor(length / breadth));
    const step = grain * Math.max(breadth, Math.floor(length / count));
    const wishes = rects.map((rect) => ({
      at: (count * (middle(rect) - old[low])) / (old[high] - old[low]) - 0.5,
      size: 1,
    }));
    lineUp(wishes, 0, count).forEach((place, at) => {
      const { cell } = members[at];
      const [width, height] = [placedWidth(design, placement, cell), placedHeight(design, placement, cell)];
      const centre = middle(core) + (place + 0.5 - count / 2) * step;
      placement.x[cell] = axis === 'x' ? centre - width / 2 : side === 'left' ? box.x0 - width : box.x1;
      placement.y[cell] = axis === 'y' ? centre - height / 2 : side === 'bottom' ? box.y0 - height : box.y1;
    });
  }
  return pushedOutwards(layout, pads, box);
}

/** Where the pads of a side reach past the array, the next side stands back so that the corner stays empty. */
function pushedOutwards({ design, placement }: PlacedDesign, pads: readonly Pad[], box: Rect): Rect {
  const rectsOn = (axis: 'x' | 'y'): Rect[] =>
    pads.filter(({ side }) => axisOf(side) === axis).map(({ cell }) => cellRect(design, placement, cell));
  const [across, up] = [boundingRect([box, ...rectsOn('x')]), boundingRect([box, ...rectsOn('y')])];
  const shift = {
    left: across.x0 - box.x0,
    right: across.x1 - box.x1,
    bottom: up.y0 - box.y0,
    top: up.y1 - box.y1,
  };
  for (const { cell, side } of pads) placement[axisOf(side) === 'x' ? 'y' : 'x'][cell] += shift[side];
  return boundingRect([box, ...rectsOn('x'), ...rectsOn('y')]);
}

function tooManyPads(side: Side, count: number): CellwrightError {
  return new CellwrightError({
    code: 'too-many-pads',
    message: `The design has ${count} pads on the ${side} side, which is more than the array has places for.`,
    remedy: 'Raise gate-array.pads, or move pads to other sides.',
  });
}
