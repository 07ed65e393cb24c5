/** An axis-parallel box from its lower-left corner (x0, y0) to its upper-right corner (x1, y1). */
export interface Rect {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function rectArea(rect: Rect): number {
  return (rect.x1 - rect.x0) * (rect.y1 - rect.y0);
}

export function sharedArea(a: Rect, b: Rect): number {
  const width = Math.min(a.x1, b.x1) - Math.max(a.x0, b.x0);
  const height = Math.min(a.y1, b.y1) - Math.max(a.y0, b.y0);
  return width > 0 && height > 0 ? width * height : 0;
}

/** Whether the boxes reach into each other by more than `tolerance` on both axes. Touching is no overlap. */
export function overlaps(a: Rect, b: Rect, tolerance = 0): boolean {
  return (
    Math.min(a.x1, b.x1) - Math.max(a.x0, b.x0) > tolerance &&
    Math.min(a.y1, b.y1) - Math.max(a.y0, b.y0) > tolerance
  );
}

export function contains(outer: Rect, inner: Rect, tolerance = 0): boolean {
  return (
    inner.x0 >= outer.x0 - tolerance &&
    inner.y0 >= outer.y0 - tolerance &&
    inner.x1 <= outer.x1 + tolerance &&
    inner.y1 <= outer.y1 + tolerance
  );
}

/** The smallest box around all of `rects`; a point at the origin when there are none. */
export function boundingRect(rects: Iterable<Rect>): Rect {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const rect of rects) {
    x0 = Math.min(x0, rect.x0);
    y0 = Math.min(y0, rect.y0);
    x1 = Math.max(x1, rect.x1);
    y1 = Math.max(y1, rect.y1);
  }
  return x0 <= x1 ? { x0, y0, x1, y1 } : { x0: 0, y0: 0, x1: 0, y1: 0 };
}

export function boxAround(points: readonly Point[]): Rect {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points)
    [x0, y0, x1, y1] = [Math.min(x0, x), Math.min(y0, y), Math.max(x1, x), Math.max(y1, y)];
  return { x0, y0, x1, y1 };
}

/** Cutting up takes the square of the corners, so a polygon with more stands for its box. */
const MAX_CORNERS = 2000;

/** Covers a polygon with boxes, in horizontal slabs. They are exact unless an edge slants. Two points are a box. */
export function coverPolygon(points: readonly Point[]): Rect[] {
  if (points.length < 3 || points.length > MAX_CORNERS) return [boxAround(points)];
  const levels = [...new Set(points.map(({ y }) => y))].sort((a, b) => a - b);
  const rects: Rect[] = [];
  for (let level = 1; level < levels.length; level++) {
    const [y0, y1] = [levels[level - 1], levels[level]];
    const crossings: number[][] = [];
    points.forEach((a, index) => {
      const b = points[(index + 1) % points.length];
      if (Math.min(a.y, b.y) > y0 || Math.max(a.y, b.y) < y1) return;
      crossings.push([y0, y1].map((y) => a.x + ((b.x - a.x) * (y - a.y)) / (b.y - a.y)));
    });
    crossings.sort((a, b) => a[0] + a[1] - b[0] - b[1]);
    for (let at = 0; at + 1 < crossings.length; at += 2)
      rects.push({ x0: Math.min(...crossings[at]), y0, x1: Math.max(...crossings[at + 1]), y1 });
  }
  return rects.length > 0 ? rects : [boxAround(points)];
}

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

/** The first index in [0, count) at which `reached` holds, or `count`. It must hold from there on. */
export function firstIndex(count: number, reached: (index: number) => boolean): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
