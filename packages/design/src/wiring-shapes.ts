import type { Rect } from './geometry.js';
import type { Library } from './library.js';
import type { Wiring, WiringSegments } from './wiring.js';

/** The metal of one segment. */
export function segmentRect(segments: WiringSegments, index: number): Rect {
  const { x0, y0, x1, y1, width, extension0, extension1 } = segments;
  const half = width[index] / 2;
  const forward = x0[index] <= x1[index] && y0[index] <= y1[index];
  const low = forward ? extension0[index] : extension1[index];
  const high = forward ? extension1[index] : extension0[index];
  const horizontal = y0[index] === y1[index];
  return {
    x0: Math.min(x0[index], x1[index]) - (horizontal ? low : half),
    y0: Math.min(y0[index], y1[index]) - (horizontal ? half : low),
    x1: Math.max(x0[index], x1[index]) + (horizontal ? high : half),
    y1: Math.max(y0[index], y1[index]) + (horizontal ? half : high),
  };
}

/** Visits every box of metal and every cut. `layer` is an index into `library.layers`. */
export function forEachWiringShape(
  library: Library,
  { segments, vias, patches }: Wiring,
  visit: (net: number, layer: number, rect: Rect) => void,
): void {
  for (let index = 0; index < segments.count; index++)
    visit(segments.net[index], segments.layer[index], segmentRect(segments, index));
  for (let index = 0; index < patches.count; index++) {
    const { x0, y0, x1, y1 } = patches;
    const rect = { x0: x0[index], y0: y0[index], x1: x1[index], y1: y1[index] };
    visit(patches.net[index], patches.layer[index], rect);
  }
  const layerIndex = new Map(library.layers.map(({ name }, index) => [name, index]));
  for (let index = 0; index < vias.count; index++) {
    const x = vias.x[index];
    const y = vias.y[index];
    for (const { layer, x0, y0, x1, y1 } of library.vias?.[vias.definition[index]].shapes ?? [])
      visit(vias.net[index], layerIndex.get(layer) ?? -1, { x0: x + x0, y0: y + y0, x1: x + x1, y1: y + y1 });
  }
}

/** The length of the centre lines, in design coordinates. */
export function wiringLength({ segments: { count, x0, y0, x1, y1 } }: Wiring): number {
  let length = 0;
  for (let index = 0; index < count; index++)
    length += Math.abs(x1[index] - x0[index]) + Math.abs(y1[index] - y0[index]);
  return length;
}
