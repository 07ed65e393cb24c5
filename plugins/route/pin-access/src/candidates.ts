import { clamp } from '@cellwright/model';
import type { Rect } from '@cellwright/model';
import { areaOutside, boxesAcross, lowerBound, moved } from '@cellwright/routing';
import type { AccessPoint, Level, MetalStack, Via } from '@cellwright/routing';

/** The metal of a pin on one layer. */
export interface PinMetal {
  readonly layer: number;
  readonly boxes: readonly Rect[];
}

/** A contact beside the track also takes room from the next track, so that distance counts this many times. */
const OFF_TRACK = 3;
/** In pitches: for a pad that sticks out of the pin, and for each step down the ranking of the vias. */
const OVERHANG = 1;
const LESSER_VIA = 0.1;
/** A large pin is tried at about this many crossings each way. */
const MAX_CROSSINGS = 24;
const MAX_PAIRED_BOXES = 40;

/** The levels on which a way onto a pin of that layer can end, each with the vias that can stand on the pin. */
export function landings(stack: MetalStack, layer: number): { level: Level; vias: readonly Via[] }[] {
  const { levels, levelOf, viasAbove } = stack;
  const top = levels[levels.length - 1];
  const joins = (from: number, to: number): boolean =>
    from === to || (viasAbove[from].length > 0 && joins(viasAbove[from][0].above, to));
  if (layer < levels[0].layer)
    return joins(layer, levels[0].layer) ? [{ level: levels[0], vias: viasAbove[layer] }] : [];
  if (layer > top.layer)
    return joins(top.layer, layer)
      ? [{ level: top, vias: viasAbove.find((vias) => vias[0]?.above === layer) ?? [] }]
      : [];
  if (levelOf[layer] < 0) return [];
  const own = { level: levels[levelOf[layer]], vias: [] };
  return layer === top.layer ? [own] : [own, { level: levels[levelOf[layer] + 1], vias: viasAbove[layer] }];
}

/** For each crossing of tracks near the pin, the ways from it onto the pin, best first. None is checked yet. */
export function candidates(stack: MetalStack, grid: number, { layer, boxes }: PinMetal): AccessPoint[][] {
  const pairs = boxes.length > MAX_PAIRED_BOXES ? [] : boxes;
  const spans = [
    ...boxes,
    ...pairs.flatMap((a, index) => pairs.slice(0, index).flatMap((b) => boxesAcross(a, b))),
  ];
  return landings(stack, layer).flatMap(({ level, vias }) => {
    const byCrossing = new Map<number, AccessPoint[]>();
    const half = level.width / 2;
    const wireEnd = { x0: -half, y0: -half, x1: half, y1: half };
    const tryContacts = (span: Rect, foot: Rect, via: Via | undefined, penalty: number): void => {
      const room = roomFor(span, foot, grid, !via);
      if (!room) return;
      const pad = via && (via.below === layer ? via.belowBox : via.aboveBox);
      for (const row of nearby(level.ys, room.y0, room.y1)) {
        for (const column of nearby(level.xs, room.x0, room.x1)) {
          const x = level.xs[column];
          const y = level.ys[row];
          const contactX = clamp(x, room.x0, room.x1);
          const contactY = clamp(y, room.y0, room.y1);
          const enclosed = !pad || areaOutside(moved(pad, contactX, contactY), boxes) === 0;
          const dx = Math.abs(contactX - x);
          const dy = Math.abs(contactY - y);
          const distance = level.horizontal ? dx + OFF_TRACK * dy : dy + OFF_TRACK * dx;
          const cost = Math.round(distance + stack.pitch * (penalty + (enclosed ? 0 : OVERHANG)));
          const key = row * level.xs.length + column;
          const list = byCrossing.get(key) ?? [];
          byCrossing.set(key, list);
          const definition = via?.definition ?? -1;
          if (
            list.some(
              (other) =>
                other.contactX === contactX && other.contactY === contactY && other.via === definition,
            )
          )
            continue;
          list.push({
            layer: level.layer,
            x,
            y,
            pinLayer: layer,
            contactX,
            contactY,
            via: definition,
            enclosed: Number(enclosed),
            cost,
          });
        }
      }
    };
    for (const span of spans) {
      if (vias.length === 0) tryContacts(span, wireEnd, undefined, 0);
      for (const [rank, via] of vias.entries()) {
        tryContacts(span, via.below === layer ? via.belowBox : via.aboveBox, via, rank * LESSER_VIA);
        tryContacts(span, via.cutBox, via, rank * LESSER_VIA);
      }
    }
    // A pin that is narrower than a cut still gets a via, on its middle line.
    if (byCrossing.size === 0)
      for (const span of spans)
        for (const [rank, via] of vias.entries())
          tryContacts(middleLine(span, via.cutBox), via.cutBox, via, rank * LESSER_VIA);
    return [...byCrossing.values()].map((list) => list.sort((a, b) => a.cost - b.cost));
  });
}

/** Where on the manufacturing grid `foot` lies inside `span`. With `anyway`, a span that is too small gives its middle. */
function roomFor(span: Rect, foot: Rect, grid: number, anyway: boolean): Rect | undefined {
  const box = anyway ? middleLine(span, foot) : span;
  const x0 = Math.ceil((box.x0 - foot.x0) / grid) * grid;
  const y0 = Math.ceil((box.y0 - foot.y0) / grid) * grid;
  const x1 = Math.floor((box.x1 - foot.x1) / grid) * grid;
  const y1 = Math.floor((box.y1 - foot.y1) / grid) * grid;
  if (x0 <= x1 && y0 <= y1) return { x0, y0, x1, y1 };
  const barelyFits = box.x1 - box.x0 >= foot.x1 - foot.x0 && box.y1 - box.y0 >= foot.y1 - foot.y0;
  return barelyFits ? { x0: Math.min(x0, x1), y0: Math.min(y0, y1), x1, y1 } : undefined;
}

/** The span, widened about its middle until `foot` fits. */
function middleLine(span: Rect, foot: Rect): Rect {
  const dx = Math.max(0, foot.x1 - foot.x0 - (span.x1 - span.x0)) / 2;
  const dy = Math.max(0, foot.y1 - foot.y0 - (span.y1 - span.y0)) / 2;
  return { x0: span.x0 - dx, y0: span.y0 - dy, x1: span.x1 + dx, y1: span.y1 + dy };
}

/** The lines from the last one at or before `low` to the first one at or after `high`. */
function nearby(lines: Int32Array, low: number, high: number): number[] {
  const first = Math.max(0, lowerBound(lines, low + 1) - 1);
  const last = Math.min(lines.length - 1, lowerBound(lines, high));
  const step = Math.ceil((last - first + 1) / MAX_CROSSINGS);
  const indices: number[] = [];
  for (let index = first; index < last; index += step) indices.push(index);
  indices.push(last);
  return indices;
}
