import { clamp } from '@cellwright/model';
import type { Rect } from '@cellwright/model';
import { areaOutside, boxesAcross, lowerBound, moved, spanning } from '@cellwright/routing';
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
/** In pitches: a pin that lets a pad move this far inside it needs no pads that stick out. */
const ROOMY = 1;
/** In pitches: how far a stub on the pin's own layer may lead, to get clear of a macro's edge. */
const LEAD = 1.5;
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

/** Where contacts may lie, and the via that stands on them. */
interface Room {
  readonly box: Rect;
  readonly via?: Via;
  /** In pitches. */
  readonly penalty: number;
}

/** For each crossing of tracks near the pin, the ways from it onto the pin, best first. None is checked yet. */
export function candidates(stack: MetalStack, grid: number, pin: PinMetal): AccessPoint[][] {
  const { layer, boxes } = pin;
  const pairs = boxes.length > MAX_PAIRED_BOXES ? [] : boxes;
  const spans = [
    ...boxes,
    ...pairs.flatMap((a, index) => pairs.slice(0, index).flatMap((b) => boxesAcross(a, b))),
  ];
  return landings(stack, layer).flatMap(({ level, vias }) => {
    if (vias.length === 0) {
      const end = spanning(0, 0, 0, 0, level.width / 2);
      return waysInto(
        stack,
        level,
        pin,
        spans.map((span) => ({ box: roomFor(span, end, grid), penalty: 0 })),
      );
    }
    const roomsWhere = (wanted: (span: Rect, via: Via) => boolean): Room[] =>
      vias.flatMap((via, rank) =>
        spans
          .filter((span) => wanted(span, via))
          .flatMap((span) => withCorners(span, padOn(layer, via), grid))
          .map((box) => ({ box, via, penalty: rank * LESSER_VIA })),
      );
    const rooms = roomsWhere((span, via) => fits(padOn(layer, via), span));
    const roomy = rooms.some(({ box }) => box.x1 - box.x0 + box.y1 - box.y0 >= ROOMY * stack.pitch);
    if (!roomy) rooms.push(...roomsWhere((span, via) => !fits(padOn(layer, via), span)));
    return waysInto(stack, level, pin, rooms);
  });
}

function waysInto(
  stack: MetalStack,
  level: Level,
  { layer, boxes }: PinMetal,
  rooms: readonly Room[],
): AccessPoint[][] {
  const byCrossing = new Map<number, AccessPoint[]>();
  for (const { box, via, penalty } of rooms) {
    const definition = via?.definition ?? -1;
    const lead = via ? 0 : LEAD * level.pitch;
    const [leadX, leadY] = level.horizontal ? [lead, 0] : [0, lead];
    const columns = nearby(level.xs, box.x0 - leadX, box.x1 + leadX);
    for (const row of nearby(level.ys, box.y0 - leadY, box.y1 + leadY)) {
      for (const column of columns) {
        const x = level.xs[column];
        const y = level.ys[row];
        const contactX = clamp(x, box.x0, box.x1);
        const contactY = clamp(y, box.y0, box.y1);
        const ways = byCrossing.get(row * level.xs.length + column) ?? [];
        byCrossing.set(row * level.xs.length + column, ways);
        if (
          ways.some((way) => way.contactX === contactX && way.contactY === contactY && way.via === definition)
        )
          continue;
        const enclosed = !via || areaOutside(moved(padOn(layer, via), contactX, contactY), boxes) === 0;
        const dx = Math.abs(contactX - x);
        const dy = Math.abs(contactY - y);
        const distance = level.horizontal ? dx + OFF_TRACK * dy : dy + OFF_TRACK * dx;
        const cost = Math.round(distance + stack.pitch * (penalty + (enclosed ? 0 : OVERHANG)));
        ways.push({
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
  }
  return [...byCrossing.values()].map((ways) => ways.sort((a, b) => a.cost - b.cost));
}

function padOn(layer: number, via: Via): Rect {
  return via.below === layer ? via.belowBox : via.aboveBox;
}

function fits(foot: Rect, span: Rect): boolean {
  return foot.x1 - foot.x0 <= span.x1 - span.x0 && foot.y1 - foot.y0 <= span.y1 - span.y0;
}

/** The places on the manufacturing grid at which `foot` lies within `span`, or covers it where it is the larger. */
function roomFor(span: Rect, foot: Rect, grid: number): Rect {
  const box = spanning(span.x0 - foot.x0, span.y0 - foot.y0, span.x1 - foot.x1, span.y1 - foot.y1);
  const x1 = Math.floor(box.x1 / grid) * grid;
  const y1 = Math.floor(box.y1 / grid) * grid;
  return {
    x0: Math.min(x1, Math.ceil(box.x0 / grid) * grid),
    y0: Math.min(y1, Math.ceil(box.y0 / grid) * grid),
    x1,
    y1,
  };
}

/** The room for a pad. One that must stick out is also tried flush with each side, away from a neighbour there. */
function withCorners(span: Rect, pad: Rect, grid: number): Rect[] {
  const room = roomFor(span, pad, grid);
  const rooms = [room];
  if (pad.x1 - pad.x0 > span.x1 - span.x0) rooms.push({ ...room, x1: room.x0 }, { ...room, x0: room.x1 });
  if (pad.y1 - pad.y0 > span.y1 - span.y0) rooms.push({ ...room, y1: room.y0 }, { ...room, y0: room.y1 });
  return rooms;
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
