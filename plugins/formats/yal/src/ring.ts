import { boundingRect, cellRect, clamp, Orientation, placedHeight, placedWidth } from '@cellwright/model';
import type { Design, Placement, Point, Rect } from '@cellwright/model';
import type { Core } from './core.js';
import { isHorizontal, SIDES, terminalPoint } from './modules.js';
import type { Side, Terminal } from './modules.js';
import type { Pad } from './netlist.js';

/** A pad cell is drawn for the right side, with the core to its left. */
const FACING_THE_CORE = {
  RIGHT: Orientation.N,
  LEFT: Orientation.FN,
  TOP: Orientation.FW,
  BOTTOM: Orientation.E,
} as const;

/** A pad's place, from 0 to 1 along its side. */
interface Seat {
  readonly cell: number;
  share: number;
}

/**
 * Puts the pads round the core, each on its side and in proportion along it, and returns the die.
 * `frame` is the outline that the file's positions refer to.
 */
export function placeRing(
  design: Design,
  placement: Placement,
  pads: readonly Pad[],
  { core, frame, margin }: { core: Core; frame: Rect; margin: number },
): Rect {
  const { box } = core;
  const seats = seatPads(pads, frame);
  const breadth = pads.reduce((most, { cell }) => Math.max(most, design.cells.height[cell]), 0);
  const span = (length: number, sides: readonly Side[]): number =>
    Math.max(length, ...sides.map((side) => lengthNeeded(design, seats[side])));
  const [spanX, spanY] = [span(box.x1 - box.x0, ['BOTTOM', 'TOP']), span(box.y1 - box.y0, ['LEFT', 'RIGHT'])];
  // The ring leaves its corners empty, so that pads of two sides never meet.
  const reachX = Math.max(spanX + breadth, box.x1 - box.x0 + 2 * margin) / 2;
  const reachY = Math.max(spanY + breadth, box.y1 - box.y0 + 2 * margin) / 2;
  const centre: Point = { x: (box.x0 + box.x1) / 2, y: (box.y0 + box.y1) / 2 };

  for (const side of SIDES) {
    for (const { cell, share } of seats[side]) {
      if (design.cells.solid[cell]) placement.orientation[cell] = FACING_THE_CORE[side];
      const [width, height] = [placedWidth(design, placement, cell), placedHeight(design, placement, cell)];
      const [x, y] = isHorizontal(side)
        ? [(share - 0.5) * spanX - width / 2, side === 'TOP' ? reachY : -reachY - height]
        : [side === 'RIGHT' ? reachX : -reachX - width, (share - 0.5) * spanY - height / 2];
      placement.x[cell] = tidy(centre.x + x);
      placement.y[cell] = tidy(centre.y + y);
    }
  }
  for (const { cell, terminal } of pads) {
    if (!core.given || !terminal?.point || design.cells.solid[cell]) continue;
    [placement.x[cell], placement.y[cell]] = [terminal.point.x, terminal.point.y];
  }
  return core.given ? box : boundingRect([box, ...pads.map(({ cell }) => cellRect(design, placement, cell))]);
}

function tidy(coordinate: number): number {
  return Math.round(coordinate * 1000) / 1000 + 0;
}

/** Pads without a side go to the emptiest one. Those without a position are spread evenly, in order. */
function seatPads(pads: readonly Pad[], frame: Rect): Record<Side, Seat[]> {
  const seats: Record<Side, Seat[]> = { BOTTOM: [], RIGHT: [], TOP: [], LEFT: [] };
  const wishes = pads.map(({ cell, terminal }) => ({ cell, ...wishOf(terminal, frame) }));
  for (const { cell, side, share } of wishes) if (side) seats[side].push({ cell, share });
  for (const { cell, side, share } of wishes) {
    if (!side)
      seats[SIDES.reduce((a, b) => (seats[b].length < seats[a].length ? b : a))].push({ cell, share });
  }
  for (const list of Object.values(seats)) {
    const spread = (seat: Seat, at: number, all: readonly Seat[]): void => {
      seat.share = (at + 0.5) / all.length;
    };
    list.filter(({ share }) => Number.isNaN(share)).forEach(spread);
    list.sort((a, b) => a.share - b.share);
    if (list.some((seat, at) => at > 0 && seat.share - list[at - 1].share < 1e-4)) list.forEach(spread);
  }
  return seats;
}

function wishOf(terminal: Terminal | undefined, frame: Rect): { side?: Side; share: number } {
  if (!terminal || (!terminal.point && terminal.along === undefined))
    return { side: terminal?.side, share: NaN };
  const [width, height] = [frame.x1 - frame.x0, frame.y1 - frame.y0];
  const { x, y } = terminalPoint(terminal, frame);
  const distances = [y, width - x, height - y, x];
  const side = terminal.side ?? SIDES[distances.indexOf(Math.min(...distances))];
  return { side, share: clamp(isHorizontal(side) ? x / width : y / height, 0, 1) };
}

/** How long a side must be for its pads not to overlap. */
function lengthNeeded({ cells }: Design, seats: readonly Seat[]): number {
  let length = 0;
  for (let at = 1; at < seats.length; at++) {
    const [a, b] = [seats[at - 1], seats[at]];
    length = Math.max(length, (cells.height[a.cell] + cells.height[b.cell]) / 2 / (b.share - a.share));
  }
  return length;
}
