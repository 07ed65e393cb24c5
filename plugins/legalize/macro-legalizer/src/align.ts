import {
  cellRect,
  cellsWhere,
  clamp,
  contains,
  coreRect,
  fenceOf,
  gridStep,
  isPlaced,
  orientedX,
  orientedY,
  overlaps,
  rectArea,
  sharedArea,
} from '@cellwright/model';
import type { Design, Placement, Rect, Tracks } from '@cellwright/model';

type Axis = 'x' | 'y';

/** A shape of a pin, across the tracks of its layer. */
interface Target {
  readonly centre: number;
  /** How far from the centre a track may run, with all of a wire on it inside the shape. */
  readonly slack: number;
  readonly tracks: readonly Tracks[];
}

/** A position along one axis, and how many pins it leaves between the tracks. */
interface Choice {
  readonly at: number;
  readonly misses: number;
  readonly distance: number;
}

/** This many pins, spread over the macro, each propose the shifts that would put them on a track. */
const PROPOSERS = 8;
/** A macro that is hemmed in may be free once its neighbour has shifted. */
const ROUNDS = 3;

/**
 * Shifts each macro by a track or two at most: onto the manufacturing grid, and so that as many of its pins as can
 * be lie on tracks. Returns the macros that still have pins between them.
 */
export function alignToTracks(design: Design, placement: Placement, macros: Int32Array): number[] {
  const { cells, library } = design;
  if (design.rules.macrosOnRows || library.layers.length === 0) return [];
  const isMacro = new Set(macros);
  const others = cellsWhere(
    design,
    (cell) =>
      cells.solid[cell] === 1 && (cells.fixed[cell] > 0 || isMacro.has(cell)) && isPlaced(placement, cell),
  );
  let astray = [...macros];
  for (let round = 0; round < ROUNDS; round++)
    astray = astray.filter((cell) => align(design, placement, cell, others) > 0);
  return astray;
}

/** Takes the best free position, and returns how many pins it misses. */
function align(design: Design, placement: Placement, cell: number, others: Int32Array): number {
  const box = cellRect(design, placement, cell);
  const across = choicesAlong('x', design, placement, cell);
  const up = choicesAlong('y', design, placement, cell);
  const core = coreRect(design);
  const places = across.flatMap((x) =>
    up.map((y) => {
      const rect = { x0: x.at, y0: y.at, x1: x.at + box.x1 - box.x0, y1: y.at + box.y1 - box.y0 };
      const leavesCore = Number(!contains(core, rect));
      return { rect, leavesCore, misses: x.misses + y.misses, distance: x.distance + y.distance };
    }),
  );
  places.sort((a, b) => a.misses - b.misses || a.leavesCore - b.leavesCore || a.distance - b.distance);
  const reach = places.reduce((most, { distance }) => Math.max(most, distance), 0);
  const closed = [
    ...design.blockages.filter(({ kind }) => kind === 'hard'),
    ...design.regions.flatMap(({ kind, rects }, region) =>
      kind === 'fence' && region !== fenceOf(design, cell) ? rects : [],
    ),
    ...Array.from(
      others.filter((other) => other !== cell),
      (other) => cellRect(design, placement, other),
    ),
  ].filter((rect) => design.cells.solid[cell] && overlaps(rect, box, -reach));
  const isFree = (rect: Rect): boolean =>
    contains(design.die, rect) &&
    isInOwnFence(design, cell, rect) &&
    !closed.some((other) => overlaps(other, rect));
  const best = places.find(({ rect }) => isFree(rect));
  if (!best) return Infinity;
  placement.x[cell] = best.rect.x0;
  placement.y[cell] = best.rect.y0;
  return best.misses;
}

function isInOwnFence(design: Design, cell: number, rect: Rect): boolean {
  const rects = design.regions[fenceOf(design, cell)]?.rects;
  return !rects || rects.reduce((sum, own) => sum + sharedArea(own, rect), 0) >= rectArea(rect);
}

function choicesAlong(axis: Axis, design: Design, placement: Placement, cell: number): Choice[] {
  const from = placement[axis][cell];
  const grid = gridStep(design.library);
  const pins = targetsAlong(axis, design, placement, cell);
  const stride = Math.ceil(pins.length / PROPOSERS);
  const positions = new Set([Math.floor(from / grid) * grid, Math.ceil(from / grid) * grid]);
  for (const [{ centre, tracks }] of pins.filter((_, pin) => pin % stride === 0))
    for (const family of tracks)
      for (const away of [-1, 0, 1]) {
        const shift = nearestTrack(family, centre + away * family.step) - centre;
        if (Math.abs(shift) <= 2 * family.step) positions.add(Math.round((from + shift) / grid) * grid);
      }
  const isOnTrack = ({ centre, slack, tracks }: Target, shift: number): boolean =>
    tracks.some(
      (family) => Math.abs(nearestTrack(family, centre + shift) - centre - shift) <= slack + grid / 2,
    );
  return [...positions].map((at) => ({
    at,
    misses: pins.filter((shapes) => !shapes.some((shape) => isOnTrack(shape, at - from))).length,
    distance: Math.abs(at - from),
  }));
}

function nearestTrack({ start, step, count }: Tracks, at: number): number {
  return start + step * clamp(Math.round((at - start) / step), 0, count - 1);
}

/** For each connected pin that wires reach along the tracks of this axis, its shapes. */
function targetsAlong(axis: Axis, design: Design, placement: Placement, cell: number): Target[][] {
  const { cells, pins, library } = design;
  const master = library.masters[cells.master[cell]];
  const orientation = placement.orientation[cell];
  const oriented = axis === 'x' ? orientedX : orientedY;
  const box = cellRect(design, placement, cell);
  const middle = (box[`${axis}0`] + box[`${axis}1`]) / 2;
  const connected = cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1]);
  const targets = Array.from(connected, (pin) =>
    (master?.pins[pins.masterPin[pin]]?.shapes ?? []).flatMap(({ layer: name, x0, y0, x1, y1 }) => {
      const layer = library.layers.find((known) => known.name === name);
      const tracks = (design.tracks ?? []).filter(
        (family) =>
          family.axis === axis &&
          family.step > 0 &&
          (family.layers.length === 0 || family.layers.includes(name)),
      );
      if (layer?.direction !== (axis === 'x' ? 'vertical' : 'horizontal') || tracks.length === 0) return [];
      const centre =
        middle + oriented(orientation, (x0 + x1 - master.width) / 2, (y0 + y1 - master.height) / 2);
      const size = Math.abs(oriented(orientation, x1 - x0, y1 - y0));
      return { centre, slack: Math.max(0, size - (layer.width ?? 0)) / 2, tracks };
    }),
  );
  return targets.filter((shapes) => shapes.length > 0);
}
