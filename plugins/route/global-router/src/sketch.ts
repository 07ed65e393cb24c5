import { WiringBuilder } from '@cellwright/model';
import type { Wiring } from '@cellwright/model';
import type { Congestion } from './congestion.js';
import type { GlobalNet } from './negotiate.js';

/** Multiples of this spread evenly between two whole numbers. */
const GOLDEN = 0.618034;

/** The routes as wires, for a viewer. Each net keeps to a lane of its own within the tiles, so that crowds show. */
export function sketchOf({ grid, tiles, stack }: Congestion, nets: readonly GlobalNet[]): Wiring {
  const builder = new WiringBuilder();
  for (const { net, edges } of nets) {
    const dx = (((net * GOLDEN) % 1) - 0.5) * tiles.width;
    const dy = (((net * Math.SQRT2) % 1) - 0.5) * tiles.height;
    for (let at = 0; at < edges.length; at += 2) {
      const level = grid.levelOf(edges[at]);
      if (level !== grid.levelOf(edges[at + 1])) continue;
      builder.addSegment({
        net,
        layer: stack.levels[level].layer,
        width: stack.levels[level].width,
        x0: grid.xOf(edges[at]) + dx,
        y0: grid.yOf(edges[at]) + dy,
        x1: grid.xOf(edges[at + 1]) + dx,
        y1: grid.yOf(edges[at + 1]) + dy,
      });
    }
  }
  return builder.build();
}
