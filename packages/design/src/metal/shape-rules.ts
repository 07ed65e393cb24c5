// The rules that a piece of metal must keep by itself: width, area, steps, enclosure, the grid and the die.
import type { Design } from '../design.js';
import { boundingRect, contains, rectArea } from '../geometry.js';
import type { Point, Rect } from '../geometry.js';
import type { Piece } from './connectivity.js';
import type { FaultLog } from './faults.js';
import { Origin } from './layer-metal.js';
import type { LayerMetal } from './layer-metal.js';
import type { Metal } from './metal.js';
import {
  besideEdge,
  between,
  edgeLength,
  grown,
  HAIR,
  holesOf,
  isCovered,
  outlineOf,
  slabsOf,
  transposed,
  unionArea,
} from './region.js';
import type { Edge } from './region.js';

export function checkGridAndDie({ library, die }: Design, metal: LayerMetal, log: FaultLog): void {
  const grid = library.manufacturingGrid;
  const isOff = (value: number): boolean =>
    !!grid && Math.abs(value - Math.round(value / grid) * grid) > HAIR;
  for (let box = 0; box < metal.count; box++) {
    if (metal.origin[box] !== Origin.Wire) continue;
    const rect = metal.rect(box);
    if (isOff(rect.x0) || isOff(rect.y0) || isOff(rect.x1) || isOff(rect.y1))
      log.blame('off-grid', metal, rect, box);
    if (contains(die, rect)) continue;
    const outside = [
      { ...rect, x1: Math.min(rect.x1, die.x0) },
      { ...rect, x0: Math.max(rect.x0, die.x1) },
      { ...rect, y1: Math.min(rect.y1, die.y0) },
      { ...rect, y0: Math.max(rect.y0, die.y1) },
    ];
    for (const part of outside)
      if (part.x1 > part.x0 && part.y1 > part.y0 && !metal.isGiven(part))
        log.blame('wire-outside-die', metal, part, box);
  }
}

/** Width, area, holes and steps of each piece that has a wire in it. */
export function checkPieces(
  { design, owners }: Metal,
  metal: LayerMetal,
  pieces: readonly Piece[],
  log: FaultLog,
): void {
  const { minArea = 0, minHoleArea, minStep, width = 0, minWidth = width } = metal.layer;
  const isCellPin = (box: number): boolean =>
    metal.origin[box] === Origin.Pin && design.cells.master[owners.cellOf(metal.terminal[box])] >= 0;
  for (const piece of pieces) {
    const wire = piece.find((box) => metal.origin[box] === Origin.Wire);
    if (wire === undefined) continue;
    const rects = Array.from(piece, (box) => metal.rect(box));
    for (const place of narrowPlaces(rects, minWidth))
      if (!metal.isGiven(place)) log.blame('width', metal, place, wire);
    const isSmall = rects.every((rect) => rectArea(rect) < minArea) && unionArea(rects) < minArea;
    // A cell's pin goes on inside the cell.
    if (isSmall && !piece.some(isCellPin)) log.blame('area', metal, boundingRect(rects), wire);
    // It takes four boxes to enclose anything.
    if (minHoleArea && rects.length >= 4)
      for (const hole of holesOf(rects)) {
        const isNew = (): boolean => outlineOf(hole).some((edge) => !metal.isGiven(besideEdge(edge, HAIR)));
        if (unionArea(hole) < minHoleArea && isNew()) log.blame('hole', metal, boundingRect(hole), wire);
      }
    if (!minStep) continue;
    for (const run of shortRuns(outlineOf(rects), minStep.length)) {
      const rims = run.map((edge) => besideEdge(edge, -HAIR));
      if (run.length > minStep.maxEdges && rims.some((rim) => !metal.isGiven(rim)))
        log.blame('step', metal, boundingRect(run.map((edge) => besideEdge(edge, 0))), wire);
    }
  }
}

function narrowPlaces(rects: readonly Rect[], width: number): Rect[] {
  if (rects.every(({ x0, y0, x1, y1 }) => x1 - x0 >= width && y1 - y0 >= width)) return [];
  const flat = (boxes: readonly Rect[]): Rect[] =>
    slabsOf(boxes).flatMap(({ x0, x1, spans }) =>
      spans.filter(([y0, y1]) => y1 - y0 < width).map(([y0, y1]) => ({ x0, y0, x1, y1 })),
    );
  return [...flat(rects), ...flat(rects.map(transposed)).map(transposed)];
}

/** Two boxes that share only a small corner leave a neck, which is narrow along its diagonal. */
export function checkNecks(metal: LayerMetal, log: FaultLog): void {
  const { width = 0, minWidth = width } = metal.layer;
  const isBare = (x: number, y: number): boolean =>
    !metal.near({ x0: x, y0: y, x1: x, y1: y }).some((box) => metal.conducts(box));
  for (let box = 0; box < metal.count; box++) {
    if (metal.origin[box] !== Origin.Wire) continue;
    const rect = metal.rect(box);
    for (const other of metal.near(rect)) {
      if (other === box || metal.owner[other] !== metal.owner[box]) continue;
      const otherRect = metal.rect(other);
      const neck = between(rect, otherRect);
      if ((neck.x1 - neck.x0) ** 2 + (neck.y1 - neck.y0) ** 2 >= minWidth ** 2) continue;
      const alongX = Math.sign(rect.x0 - otherRect.x0) + Math.sign(rect.x1 - otherRect.x1);
      const alongY = Math.sign(rect.y0 - otherRect.y0) + Math.sign(rect.y1 - otherRect.y1);
      if (Math.abs(alongX * alongY) !== 4) continue;
      const { x0, y0, x1, y1 } = grown(neck, HAIR);
      const isNeck = alongX === alongY ? isBare(x0, y1) && isBare(x1, y0) : isBare(x0, y0) && isBare(x1, y1);
      if (isNeck) log.blame('width', metal, neck, box);
    }
  }
}

/** Each unbroken series of edges shorter than `length`. */
function shortRuns(outline: readonly Edge[], length: number): Edge[][] {
  const key = ({ x, y }: Point): string => `${x} ${y}`;
  const short = outline.filter((edge) => edgeLength(edge) < length);
  const starting = new Map(short.map((edge) => [key(edge.from), edge]));
  const ends = new Set(short.map((edge) => key(edge.to)));
  // Those that follow no other come first; what is left after them are closed loops.
  const firsts = [...short.filter((edge) => !ends.has(key(edge.from))), ...short];
  return firsts.flatMap((first) => {
    const run: Edge[] = [];
    for (let edge = starting.get(key(first.from)); edge; edge = starting.get(key(edge.to))) {
      starting.delete(key(edge.from));
      run.push(edge);
    }
    return run.length > 0 ? [run] : [];
  });
}

/** The metal on one side of each cut must reach past it as one of the layer's rules says, and at least cover it. */
export function checkEnclosure(
  cuts: LayerMetal,
  metal: LayerMetal,
  side: 'below' | 'above',
  log: FaultLog,
): void {
  const stated = (cuts.layer.enclosures ?? []).filter((rule) => rule.side === side || rule.side === 'both');
  const overhangs = stated.length > 0 ? stated.map((rule) => rule.overhangs) : [[0, 0]];
  const reach = Math.max(...overhangs.flat());
  for (let cut = 0; cut < cuts.count; cut++) {
    if (cuts.origin[cut] !== Origin.Wire) continue;
    const rect = cuts.rect(cut);
    const covers = metal
      .near(rect, reach)
      .filter((box) => metal.conducts(box))
      .map((box) => metal.rect(box));
    const isEnclosed = overhangs.some(
      ([a, b]) => isCovered(grown(rect, a, b), covers) || isCovered(grown(rect, b, a), covers),
    );
    if (!isEnclosed) log.blame('enclosure', cuts, rect, cut);
  }
}
