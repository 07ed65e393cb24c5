import { rectArea } from '@cellwright/model';
import type { Rect } from '@cellwright/model';

export function grown({ x0, y0, x1, y1 }: Rect, by: number): Rect {
  return { x0: x0 - by, y0: y0 - by, x1: x1 + by, y1: y1 + by };
}

export function moved({ x0, y0, x1, y1 }: Rect, x: number, y: number): Rect {
  return { x0: x0 + x, y0: y0 + y, x1: x1 + x, y1: y1 + y };
}

/** The box with two points at opposite corners, grown by `margin`. */
export function spanning(ax: number, ay: number, bx: number, by: number, margin = 0): Rect {
  return {
    x0: Math.min(ax, bx) - margin,
    y0: Math.min(ay, by) - margin,
    x1: Math.max(ax, bx) + margin,
    y1: Math.max(ay, by) + margin,
  };
}

export function touches(a: Rect, b: Rect): boolean {
  return a.x0 <= b.x1 && b.x0 <= a.x1 && a.y0 <= b.y1 && b.y0 <= a.y1;
}

/** The area of `box` that none of `covers`, from `first` on, hides. */
export function areaOutside(box: Rect, covers: readonly Rect[], first = 0): number {
  if (box.x0 >= box.x1 || box.y0 >= box.y1) return 0;
  for (let index = first; index < covers.length; index++) {
    const cover = covers[index];
    const x0 = Math.max(box.x0, cover.x0);
    const x1 = Math.min(box.x1, cover.x1);
    if (x0 >= x1 || cover.y0 >= box.y1 || cover.y1 <= box.y0) continue;
    return (
      areaOutside({ x0: box.x0, y0: box.y0, x1: x0, y1: box.y1 }, covers, index + 1) +
      areaOutside({ x0: x1, y0: box.y0, x1: box.x1, y1: box.y1 }, covers, index + 1) +
      areaOutside({ x0, y0: box.y0, x1, y1: cover.y0 }, covers, index + 1) +
      areaOutside({ x0, y0: cover.y1, x1, y1: box.y1 }, covers, index + 1)
    );
  }
  return rectArea(box);
}

export function unionArea(boxes: readonly Rect[]): number {
  return boxes.reduce((sum, box, index) => sum + areaOutside(box, boxes, index + 1), 0);
}

/** The boxes that reach across two boxes that touch, and lie in neither alone. */
export function boxesAcross(a: Rect, b: Rect): Rect[] {
  const x0 = Math.max(a.x0, b.x0);
  const x1 = Math.min(a.x1, b.x1);
  const y0 = Math.max(a.y0, b.y0);
  const y1 = Math.min(a.y1, b.y1);
  const boxes: Rect[] = [];
  if (x0 > x1 || y0 > y1) return boxes;
  if (x0 < x1 && (a.y0 - b.y0) * (a.y1 - b.y1) > 0)
    boxes.push({ x0, y0: Math.min(a.y0, b.y0), x1, y1: Math.max(a.y1, b.y1) });
  if (y0 < y1 && (a.x0 - b.x0) * (a.x1 - b.x1) > 0)
    boxes.push({ x0: Math.min(a.x0, b.x0), y0, x1: Math.max(a.x1, b.x1), y1 });
  return boxes;
}
