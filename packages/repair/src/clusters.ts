import { boxAround } from '@cellwright/model';
import type { Point } from '@cellwright/model';

/** Splits points into `count` compact groups of nearly equal size, by cutting across the longer side. */
export function splitEvenly<Item extends Point>(items: readonly Item[], count: number): Item[][] {
  if (count <= 1 || items.length <= 1) return [[...items]];
  const { x0, y0, x1, y1 } = boxAround(items);
  const axis = x1 - x0 > y1 - y0 ? 'x' : 'y';
  const sorted = items.toSorted((a, b) => a[axis] - b[axis]);
  const first = count >> 1;
  const cut = Math.max(1, Math.round((items.length * first) / count));
  return [...splitEvenly(sorted.slice(0, cut), first), ...splitEvenly(sorted.slice(cut), count - first)];
}

/** Compact groups that each fit, unless they are of one item. `strain` is 1 for a group that just fits. */
export function clustersOf<Item extends Point>(
  items: readonly Item[],
  strain: (group: readonly Item[]) => number,
): Item[][] {
  const needed = items.length > 1 ? Math.min(items.length, Math.ceil(strain(items))) : 1;
  if (needed <= 1) return [[...items]];
  // Wires between groups count towards the strain of the whole, so a large one is only halved at first.
  return splitEvenly(items, needed > 7 ? 2 : needed).flatMap((group) => clustersOf(group, strain));
}

/** The middle of the box round the points, from which the farthest is nearest. */
export function middleOf(points: readonly Point[]): Point {
  const { x0, y0, x1, y1 } = boxAround(points);
  return { x: (x0 + x1) / 2, y: (y0 + y1) / 2 };
}
