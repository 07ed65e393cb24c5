import { edgesOfNet } from '@cellwright/gcells';
import type { Capacity, Grid, Routing, Stack } from '@cellwright/gcells';

/** An obstructed layer is worse than a crowded one, by this many wires. */
const BLOCKED = 100;

/** A straight wire from the middle of one tile to that of another, further right or up. */
export interface Run {
  readonly first: number;
  readonly last: number;
  /** From one of its tiles to the next. */
  readonly stride: number;
  /** Its metal, as an index into the names of the stack. */
  readonly level: number;
}

/**
 * By net: its straight runs, each on the lowest layer of its direction that has room all along it, or else on the
 * one that it overfills least. Short nets choose first, which saves vias.
 */
export function assignLayers(grid: Grid, stack: Stack, capacity: Capacity, routing: Routing): Run[][] {
  const room = capacity.byLayer.map((tracks) => tracks.slice());
  const { start } = routing.edges;
  const runs = Array.from({ length: start.length - 1 }, (): Run[] => []);
  const size = (net: number): number => start[net + 1] - start[net];

  for (const net of [...runs.keys()].sort((a, b) => size(a) - size(b))) {
    const edges = new Set(edgesOfNet(routing, net));
    for (const edge of edges) {
      const [first, axis] = [edge >> 1, edge & 1];
      const stride = axis === 0 ? 1 : grid.columns;
      if (edges.has(edge - 2 * stride)) continue;
      let last = first + stride;
      while (edges.has(2 * last + axis)) last += stride;

      let [chosen, least] = [-1, Infinity];
      for (let layer = 0; layer < room.length && least > 0; layer++) {
        if (stack.layers[layer].axis !== axis) continue;
        let lack = 0;
        for (let tile = first; tile < last; tile += stride)
          lack += Math.max(0, 1 - room[layer][tile]) + (capacity.byLayer[layer][tile] === 0 ? BLOCKED : 0);
        if (lack < least) [chosen, least] = [layer, lack];
      }
      for (let tile = first; tile < last; tile += stride) room[chosen][tile]--;
      runs[net].push({ first, last, stride, level: stack.layers[chosen].level });
    }
  }
  return runs;
}
