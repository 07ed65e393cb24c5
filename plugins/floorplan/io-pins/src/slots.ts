import { CellwrightError } from '@cellwright/kernel';
import {
  CellKind,
  cellRect,
  clamp,
  forEachWiringShape,
  gridStep,
  isPlaced,
  overlaps,
  siteWidth,
} from '@cellwright/model';
import type { Design, Layer, Library, Placement, Point, Rect, Shape } from '@cellwright/model';
import { pinLayer } from './layers.js';
import { EDGES } from './options.js';
import type { Edge, Options } from './options.js';

/** A place for a port: its centre, and its metal measured from there. */
export interface Slot extends Point {
  readonly shapes: readonly Shape[];
}

/** An edge with more tracks than this uses every second one, or third, and so on. */
const MAX_EDGE_SLOTS = 20_000;

/** The free slots, counter-clockwise from the lower-left corner. Throws if there are fewer than `wanted`. */
export function edgeSlots(design: Design, placement: Placement, wanted: number, options: Options): Slot[] {
  const layers = {
    x: pinLayer(design.library, 'vertical', options.verticalLayer),
    y: pinLayer(design.library, 'horizontal', options.horizontalLayer),
  };
  const taken = takenMetal(design, placement);
  let slots: Slot[] = [];
  for (const spacing of options.spacing ? [options.spacing] : [2, 1]) {
    slots = EDGES.filter((edge) => options.edges.includes(edge)).flatMap((edge) =>
      slotsAlong(design, edge, layers, spacing, taken),
    );
    if (slots.length >= wanted) return slots;
  }
  throw new CellwrightError({
    code: 'too-many-ports',
    message: `${wanted} ports need a place, and the edge of the die has ${slots.length} free slots.`,
    remedy:
      'Enlarge the die (core.margin, core.utilisation), or give io-pins more edges, finer layers or less spacing.',
  });
}

/** A port at a place in microns. Unless that says otherwise, it has the layer and the shape of the nearest edge's. */
export function givenSlot(
  { die, library, units }: Design,
  place: Options['places'][string],
  options: Options,
): Slot {
  const grid = gridStep(library);
  const onGrid = (microns: number): number => Math.round((microns * units.scale) / grid) * grid;
  const x = onGrid(place.x);
  const y = onGrid(place.y);
  const isAtSide = Math.min(x - die.x0, die.x1 - x) < Math.min(y - die.y0, die.y1 - y);
  const layer = isAtSide
    ? pinLayer(library, 'horizontal', place.layer ?? options.horizontalLayer)
    : pinLayer(library, 'vertical', place.layer ?? options.verticalLayer);
  const { half, reach } = pinSize(library, layer);
  const [dx, dy] = place.size?.map((side) => onGrid(side / 2)) ?? (isAtSide ? [reach, half] : [half, reach]);
  // A port that is said to be on the edge moves in, until its metal ends there.
  const inside = (at: number, low: number, high: number, by: number): number =>
    at < low || at > high ? at : clamp(at, low + by, high - by);
  return {
    x: inside(x, die.x0, die.x1, dx),
    y: inside(y, die.y0, die.y1, dy),
    shapes: layer ? [{ layer: layer.name, x0: -dx, y0: -dy, x1: dx, y1: dy }] : [],
  };
}

/** What a new port must keep away from. A box with no layer counts on all. */
function takenMetal(design: Design, placement: Placement): (Rect & { layer?: string })[] {
  const { cells, library } = design;
  const taken: (Rect & { layer?: string })[] = [...(design.obstructions ?? [])];
  for (const wiring of [design.special?.wiring, design.fixedWiring]) {
    if (!wiring) continue;
    forEachWiringShape(library, wiring, (_, index, rect) => {
      const layer = library.layers[index];
      if (layer) taken.push({ ...withWideMargin(rect, layer), layer: layer.name });
    });
  }
  for (let cell = 0; cell < cells.count; cell++) {
    if (!cells.fixed[cell] || cells.kind[cell] === CellKind.Standard || !isPlaced(placement, cell)) continue;
    const box = cellRect(design, placement, cell);
    const shapes = design.ports?.get(cell)?.shapes ?? [];
    if (shapes.length === 0) taken.push(box);
    for (const { layer, x0, y0, x1, y1 } of shapes)
      taken.push({ layer, x0: box.x0 + x0, y0: box.y0 + y0, x1: box.x0 + x1, y1: box.y0 + y1 });
  }
  return taken;
}

/** Wide metal needs more room than the least spacing, which every slot has. */
function withWideMargin({ x0, y0, x1, y1 }: Rect, { spacingTable: table, spacing = 0 }: Layer): Rect {
  const row = table?.widths.findLastIndex((width) => width < Math.min(x1 - x0, y1 - y0)) ?? -1;
  const more = Math.max(spacing, ...(table?.spacings[row] ?? [])) - spacing;
  return { x0: x0 - more, y0: y0 - more, x1: x1 + more, y1: y1 + more };
}

function slotsAlong(
  design: Design,
  edge: Edge,
  layers: Record<'x' | 'y', Layer | undefined>,
  spacing: number,
  taken: ReturnType<typeof takenMetal>,
): Slot[] {
  const { die, library } = design;
  const axis = edge === 'bottom' || edge === 'top' ? 'x' : 'y';
  const layer = layers[axis];
  const { half, reach } = pinSize(library, layer);
  const crossing = layers[axis === 'x' ? 'y' : 'x'];
  const gap = layer?.spacing ?? 2 * half;
  const corner = 2 * pinSize(library, crossing).reach + half + gap;
  const fixed = { bottom: die.y0 + reach, top: die.y1 - reach, left: die.x0 + reach, right: die.x1 - reach }[
    edge
  ];
  const [dx, dy] = axis === 'x' ? [half, reach] : [reach, half];
  const shapes = layer ? [{ layer: layer.name, x0: -dx, y0: -dy, x1: dx, y1: dy }] : [];
  const slotAt = (along: number): Slot =>
    axis === 'x' ? { x: along, y: fixed, shapes } : { x: fixed, y: along, shapes };
  const clearance = ({ x, y }: Point): Rect => ({
    x0: x - dx - gap,
    y0: y - dy - gap,
    x1: x + dx + gap,
    y1: y + dy + gap,
  });

  const [low, high] = [die[`${axis}0`] + corner, die[`${axis}1`] - corner];
  const [first, last] = [clearance(slotAt(low)), clearance(slotAt(high))];
  // A negative tolerance, so that a port without metal takes its slot too.
  const touches = (a: Rect, b: Rect): boolean =>
    overlaps(a, b, b.x0 < b.x1 && gap > 0 ? 0 : -Number.MIN_VALUE);
  const near = taken.filter(
    (box) =>
      (box.layer ?? layer?.name) === layer?.name && touches({ ...first, x1: last.x1, y1: last.y1 }, box),
  );
  const slots: Slot[] = [];
  let previous = -Infinity;
  trackPositions(design, axis, layer, low, high).forEach((along, index) => {
    const slot = slotAt(along);
    if (index % spacing !== 0 || along - previous < 2 * half + gap) return;
    if (near.some((box) => touches(clearance(slot), box))) return;
    slots.push(slot);
    previous = along;
  });
  return edge === 'top' || edge === 'left' ? slots.reverse() : slots;
}

/** Half the width and half the length of a port: a wire long enough to reach a crossing track and to have the least area. */
function pinSize(library: Library, layer?: Layer): { half: number; reach: number } {
  if (!layer) return { half: 0, reach: 0 };
  const grid = gridStep(library);
  const halved = (length: number): number => Math.max(1, Math.ceil(length / 2 / grid)) * grid;
  const half = halved(layer.width ?? 0);
  return { half, reach: halved(Math.max(2 * (layer.pitch ?? half), (layer.minArea ?? 0) / (2 * half))) };
}

/** The layer's tracks from `low` to `high`, rising: the design's, or else those that its pitch gives. */
function trackPositions(
  design: Design,
  axis: 'x' | 'y',
  layer: Layer | undefined,
  low: number,
  high: number,
): number[] {
  const own = (design.tracks ?? []).filter(
    (tracks) =>
      layer &&
      tracks.axis === axis &&
      tracks.step > 0 &&
      (tracks.layers.length === 0 || tracks.layers.includes(layer.name)),
  );
  const pitch = layer?.pitch || (design.rows.length > 0 ? siteWidth(design) : (high - low) / 1000);
  const derived = {
    start: design.die[`${axis}0`] + (layer?.offset ?? pitch / 2),
    step: pitch,
    count: Infinity,
  };
  const positions = new Set<number>();
  for (const { start, step, count } of own.length > 0 ? own : [derived]) {
    const from = Math.max(0, Math.ceil((low - start) / step));
    const to = Math.min(count - 1, Math.floor((high - start) / step));
    const stride = Math.ceil((to - from + 1) / MAX_EDGE_SLOTS);
    for (let track = from; track <= to; track += stride)
      positions.add(layer ? Math.round(start + track * step) : start + track * step);
  }
  return [...positions].sort((a, b) => a - b);
}
