import type { PlacedDesign } from '@cellwright/model';
import { Clearance, fixedShapes, lowerBound } from '@cellwright/routing';
import type { MetalStack } from '@cellwright/routing';
import type { Tiles } from './tiles.js';

/**
 * By level and tile: the tracks that lead from its middle to that of the next tile, to the right or above. Power
 * metal, obstructions, the cells' own metal and fixed wires take every track that they come too near to.
 */
export function freeTracks(placed: PlacedDesign, stack: MetalStack, tiles: Tiles): Float32Array[] {
  const index = fixedShapes(placed, stack, stack.levels[0].layer);
  const shapesOf = stack.levels.map((): number[] => []);
  for (let shape = 0; shape < index.count; shape++) shapesOf[stack.levelOf[index.layer[shape]]]?.push(shape);

  return stack.levels.map(({ layer, horizontal, width, xs, ys }, level) => {
    const clearance = new Clearance(placed.design.library.layers[layer]);
    const tracks = horizontal ? ys : xs;
    const middles = horizontal ? tiles.xs : tiles.ys;
    const edges = middles.length - 1;
    const taken = new Uint8Array(tracks.length * edges);
    for (const shape of shapesOf[level]) {
      const { x0, y0, x1, y1 } = index.rect(shape);
      const margin = clearance.spacingAround(x1 - x0, y1 - y0) + width / 2;
      const firstEdge = Math.max(0, lowerBound(middles, horizontal ? x0 : y0) - 1);
      const endEdge = Math.min(edges, lowerBound(middles, horizontal ? x1 : y1));
      const endTrack = lowerBound(tracks, (horizontal ? y1 : x1) + margin);
      for (let track = lowerBound(tracks, (horizontal ? y0 : x0) - margin + 1); track < endTrack; track++)
        taken.fill(1, track * edges + firstEdge, track * edges + endEdge);
    }

    const free = new Float32Array(tiles.count);
    const stride = horizontal ? 1 : tiles.columns;
    for (let track = 0; track < tracks.length; track++) {
      const first = horizontal ? tiles.rowAt(tracks[track]) * tiles.columns : tiles.columnAt(tracks[track]);
      for (let edge = 0; edge < edges; edge++) free[first + edge * stride] += 1 - taken[track * edges + edge];
    }
    return free;
  });
}
