import { shapeRects, tolerance } from '@cellwright/model';
import type { Design, Placement, Rect } from '@cellwright/model';

const MAX_PASSES = 20;
const AXES = [
  { key: 'x', low: 'x0', high: 'x1', from: 'y0', to: 'y1' },
  { key: 'y', low: 'y0', high: 'y1', from: 'x0', to: 'x1' },
] as const;

/** Closes the gaps that the grid left: slides the true shapes left and down, in place, until each meets something. */
export function compact(
  design: Design,
  placement: Placement,
  cells: Int32Array,
  region: Rect,
  obstacles: readonly Rect[],
): void {
  const hair = tolerance(design) / 1000;
  const shapes = new Map(Array.from(cells, (cell) => [cell, shapeRects(design, placement, cell)]));
  for (let pass = 0, moved = true; pass < MAX_PASSES && moved; pass++) {
    moved = false;
    for (const { key, low, high, from, to } of AXES) {
      for (const cell of cells.toSorted((a, b) => placement[key][a] - placement[key][b] || a - b)) {
        const own = shapeRects(design, placement, cell);
        let way = placement[key][cell] - region[low];
        shapes.delete(cell);
        for (const other of [obstacles, ...shapes.values()].flat()) {
          for (const rect of own) {
            const facing = Math.min(rect[to], other[to]) - Math.max(rect[from], other[from]) > hair;
            if (facing && other[low] < rect[low]) way = Math.min(way, rect[low] - other[high]);
          }
        }
        if (way > hair) placement[key][cell] -= way;
        moved ||= way > hair;
        shapes.set(cell, shapeRects(design, placement, cell));
      }
    }
  }
}
