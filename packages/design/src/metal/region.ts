// The union of a few boxes: its area, its outline and its widest parts.
import { DisjointSets } from '../disjoint-sets.js';
import { boundingRect, overlaps } from '../geometry.js';
import type { Point, Rect } from '../geometry.js';

/** Far below any manufacturing grid: the thickness of a probe for what lies just beside an edge. */
export const HAIR = 1 / 64;

export type Span = readonly [low: number, high: number];

/** Between `x0` and `x1`, every vertical line meets the union in the same `spans`. */
interface Slab {
  readonly x0: number;
  readonly x1: number;
  readonly spans: readonly Span[];
}

/** A stretch of an outline, with the metal on its left. */
export interface Edge {
  readonly from: Point;
  readonly to: Point;
  /** Both of its corners are convex. */
  readonly isEnd: boolean;
}

export function transposed({ x0, y0, x1, y1 }: Rect): Rect {
  return { x0: y0, y0: x0, x1: y1, y1: x1 };
}

export function grown({ x0, y0, x1, y1 }: Rect, alongX: number, alongY: number = alongX): Rect {
  return { x0: x0 - alongX, y0: y0 - alongY, x1: x1 + alongX, y1: y1 + alongY };
}

/** What two boxes share; on an axis where they share nothing, the gap between them. */
export function between(a: Rect, b: Rect): Rect {
  const left = Math.max(a.x0, b.x0);
  const right = Math.min(a.x1, b.x1);
  const bottom = Math.max(a.y0, b.y0);
  const top = Math.min(a.y1, b.y1);
  return {
    x0: Math.min(left, right),
    y0: Math.min(bottom, top),
    x1: Math.max(left, right),
    y1: Math.max(bottom, top),
  };
}

export function mergeSpans(spans: Span[]): Span[] {
  if (spans.length < 2) return spans;
  const merged: [number, number][] = [];
  for (const [low, high] of spans.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && low <= last[1]) last[1] = Math.max(last[1], high);
    else merged.push([low, high]);
  }
  return merged;
}

/** What is left of `span` outside `holes`, which are merged. */
export function spanWithout([low, high]: Span, holes: readonly Span[]): Span[] {
  const left: Span[] = [];
  for (const [from, to] of holes) {
    if (to <= low || from >= high) continue;
    if (from > low) left.push([low, from]);
    low = to;
  }
  if (low < high) left.push([low, high]);
  return left;
}

/** Whether `covers` leave none of `rect` bare. */
export function isCovered(rect: Rect, covers: readonly Rect[]): boolean {
  const at = covers.findIndex((cover) => overlaps(rect, cover));
  if (at < 0) return false;
  const { x0, y0, x1, y1 } = between(rect, covers[at]);
  const rest = covers.slice(at + 1);
  return (
    (x0 === rect.x0 || isCovered({ ...rect, x1: x0 }, rest)) &&
    (x1 === rect.x1 || isCovered({ ...rect, x0: x1 }, rest)) &&
    (y0 === rect.y0 || isCovered({ x0, y0: rect.y0, x1, y1: y0 }, rest)) &&
    (y1 === rect.y1 || isCovered({ x0, y0: y1, x1, y1: rect.y1 }, rest))
  );
}

/** From left to right, with no gaps: a slab may be empty. */
export function slabsOf(rects: readonly Rect[]): Slab[] {
  const waiting = rects.toSorted((a, b) => b.x0 - a.x0);
  const slabs: Slab[] = [];
  let active: Rect[] = [];
  let x0 = waiting.at(-1)?.x0 ?? 0;
  while (waiting.length + active.length > 0) {
    while (waiting.at(-1)?.x0 === x0) active.push(waiting.pop() as Rect);
    let x1 = waiting.at(-1)?.x0 ?? Infinity;
    for (const rect of active) x1 = Math.min(x1, rect.x1);
    slabs.push({ x0, x1, spans: mergeSpans(active.map((rect) => [rect.y0, rect.y1])) });
    active = active.filter((rect) => rect.x1 > x1);
    x0 = x1;
  }
  return slabs;
}

export function unionArea(rects: readonly Rect[]): number {
  let area = 0;
  for (const { x0, x1, spans } of slabsOf(rects))
    for (const [low, high] of spans) area += (x1 - x0) * (high - low);
  return area;
}

function verticalEdges(rects: readonly Rect[]): Edge[] {
  const edges: Edge[] = [];
  const slabs = slabsOf(rects);
  slabs.forEach(({ x0, x1, spans }, index) => {
    for (const span of spans) {
      const isWhole = (low: number, high: number): boolean => low === span[0] && high === span[1];
      for (const [low, high] of spanWithout(span, slabs[index - 1]?.spans ?? []))
        edges.push({ from: { x: x0, y: high }, to: { x: x0, y: low }, isEnd: isWhole(low, high) });
      for (const [low, high] of spanWithout(span, slabs[index + 1]?.spans ?? []))
        edges.push({ from: { x: x1, y: low }, to: { x: x1, y: high }, isEnd: isWhole(low, high) });
    }
  });
  return edges;
}

/** In no particular order. */
export function outlineOf(rects: readonly Rect[]): Edge[] {
  // Exchanging the axes is a mirroring, so each edge is turned round to keep the metal on its left.
  const horizontal = verticalEdges(rects.map(transposed)).map(({ from, to, isEnd }) => ({
    from: { x: to.y, y: to.x },
    to: { x: from.y, y: from.x },
    isEnd,
  }));
  return [...verticalEdges(rects), ...horizontal];
}

export function edgeLength({ from, to }: Edge): number {
  return Math.abs(to.x - from.x) + Math.abs(to.y - from.y);
}

/** The box that reaches `depth` out from an edge, or into the metal if negative, and `past` beyond both corners. */
export function besideEdge({ from, to }: Edge, depth: number, past: number = 0): Rect {
  const outX = Math.sign(to.y - from.y) * depth;
  const outY = Math.sign(from.x - to.x) * depth;
  const box = {
    x0: Math.min(from.x, to.x) + Math.min(0, outX),
    y0: Math.min(from.y, to.y) + Math.min(0, outY),
    x1: Math.max(from.x, to.x) + Math.max(0, outX),
    y1: Math.max(from.y, to.y) + Math.max(0, outY),
  };
  return from.x === to.x ? grown(box, 0, past) : grown(box, past, 0);
}

/** The boxes within the union that cannot grow in any direction and are more than `width` across both ways. */
export function widestRects(rects: readonly Rect[], width: number): Rect[] {
  const found: Rect[] = [];
  let open: Omit<Rect, 'x1'>[] = [];
  const slabs = slabsOf(rects);
  const end = slabs.at(-1)?.x1 ?? 0;
  for (const { x0: x, spans } of [...slabs, { x0: end, spans: [] }]) {
    // The oldest come first, so of two with the same span the longer is kept.
    const next: typeof open = [];
    const carry = (x0: number, y0: number, y1: number): void => {
      if (y1 - y0 > width && !next.some((other) => other.y0 === y0 && other.y1 === y1))
        next.push({ x0, y0, y1 });
    };
    for (const { x0, y0, y1 } of open) {
      const goesOn = spans.some(([low, high]) => low <= y0 && high >= y1);
      if (!goesOn && x - x0 > width) found.push({ x0, y0, x1: x, y1 });
      for (const [low, high] of spans) carry(x0, Math.max(low, y0), Math.min(high, y1));
    }
    for (const [low, high] of spans) carry(x, low, high);
    open = next;
  }
  return found;
}

/** What `holes` leave of `rect`, as upright strips. */
export function rectWithout(rect: Rect, holes: readonly Rect[]): Rect[] {
  const slabs = slabsOf(holes.filter((hole) => overlaps(rect, hole)).map((hole) => between(rect, hole)));
  const before = { x0: rect.x0, x1: slabs.at(0)?.x0 ?? rect.x1, spans: [] };
  const after = { x0: slabs.at(-1)?.x1 ?? rect.x1, x1: rect.x1, spans: [] };
  return [before, ...slabs, after]
    .filter(({ x0, x1 }) => x1 > x0)
    .flatMap(({ x0, x1, spans }) =>
      spanWithout([rect.y0, rect.y1], spans).map(([y0, y1]) => ({ x0, y0, x1, y1 })),
    );
}

/** The empty places that the union encloses, each as its strips. */
export function holesOf(rects: readonly Rect[]): Rect[][] {
  const strips = rectWithout(grown(boundingRect(rects), 1), rects);
  const sets = new DisjointSets(strips.length);
  const ending = new Map<number, number[]>();
  strips.forEach((strip, index) => {
    for (const other of ending.get(strip.x0) ?? [])
      if (strips[other].y0 < strip.y1 && strips[other].y1 > strip.y0) sets.join(other, index);
    if (!ending.get(strip.x1)?.push(index)) ending.set(strip.x1, [index]);
  });
  // The first strip lies outside.
  const holes = new Map<number, Rect[]>();
  strips.forEach((strip, index) => {
    const hole = sets.find(index);
    if (hole !== sets.find(0) && !holes.get(hole)?.push(strip)) holes.set(hole, [strip]);
  });
  return [...holes.values()];
}
