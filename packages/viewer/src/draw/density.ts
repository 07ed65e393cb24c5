import { cellRect, clamp, coreRect, isFiller, isPlaced } from '@cellwright/model';
import type { Heatmap, PlacedDesign } from '@cellwright/model';

/** Fewer would show single cells rather than crowding. */
const CELLS_PER_BIN = 12;

/** The percentage of each bin of the core that solid cells cover, fixed ones but no fillers. Overlap counts twice. */
export function densityMap({ design, placement }: PlacedDesign): Heatmap {
  const area = coreRect(design);
  const [width, height] = [area.x1 - area.x0, area.y1 - area.y0];
  const side = Math.sqrt((width * height) / clamp(design.cells.count / CELLS_PER_BIN, 64, 128 ** 2));
  const binsAlong = (length: number): number => (side > 0 ? clamp(Math.round(length / side), 1, 512) : 0);
  const [columns, rows] = [binsAlong(width), binsAlong(height)];
  const values = new Float32Array(columns * rows);

  for (let cell = 0; cell < design.cells.count; cell++) {
    if (!design.cells.solid[cell] || !isPlaced(placement, cell) || isFiller(design, cell)) continue;
    const box = cellRect(design, placement, cell);
    const left = Math.max(0, ((box.x0 - area.x0) * columns) / width);
    const right = Math.min(columns, ((box.x1 - area.x0) * columns) / width);
    const bottom = Math.max(0, ((box.y0 - area.y0) * rows) / height);
    const top = Math.min(rows, ((box.y1 - area.y0) * rows) / height);
    for (let row = Math.floor(bottom); row < top; row++) {
      const percent = 100 * (Math.min(top, row + 1) - Math.max(bottom, row));
      for (let column = Math.floor(left); column < right; column++) {
        values[row * columns + column] += percent * (Math.min(right, column + 1) - Math.max(left, column));
      }
    }
  }
  return { kind: 'heatmap', title: 'Cell density', unit: '%', area, columns, rows, values };
}
