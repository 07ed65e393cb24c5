import { isWired } from '@cellwright/gcells';
import type { Grid } from '@cellwright/gcells';
import { pinX, pinY } from '@cellwright/model';
import type { Axis, Heatmap, PlacedDesign } from '@cellwright/model';

/**
 * Rectangular uniform wire density, by edge: the wires expected on it if each net's half perimeter is spread
 * evenly over its box. A net whose pins lie on both sides of a line between tiles crosses that line once, anywhere
 * along its box with the same chance.
 */
export function rudy({ design, placement }: PlacedDesign, grid: Grid): Float64Array {
  const { nets } = design;
  const wires = new Float64Array(2 * grid.tiles);
  const strides = [1, grid.columns];
  for (let net = 0; net < nets.count; net++) {
    const [low, high] = [Infinity, -Infinity].map((start) => [start, start]);
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
      if (!isWired(design, placement, pin)) continue;
      [pinX(design, placement, pin), pinY(design, placement, pin)].forEach((at, axis) => {
        low[axis] = Math.min(low[axis], at);
        high[axis] = Math.max(high[axis], at);
      });
    }
    if (low[0] > high[0]) continue;
    for (const [axis, across] of [
      [0, 1],
      [1, 0],
    ] as const) {
      const [from, to] = [grid.indexAt(axis, low[axis]), grid.indexAt(axis, high[axis])];
      if (from === to) continue;
      const lines = across === 0 ? grid.xEdges : grid.yEdges;
      const [first, last] = [grid.indexAt(across, low[across]), grid.indexAt(across, high[across])];
      for (let lane = first; lane <= last; lane++) {
        const part =
          (lane < last ? lines[lane + 1] : high[across]) - (lane > first ? lines[lane] : low[across]);
        const share = first === last ? 1 : part / (high[across] - low[across]);
        // Only the two ends are marked, and the sums below fill in the rest.
        wires[2 * (lane * strides[across] + from * strides[axis]) + axis] += share;
        wires[2 * (lane * strides[across] + to * strides[axis]) + axis] -= share;
      }
    }
  }
  for (let edge = 0; edge < wires.length; edge++) {
    const next = grid.endOf(edge);
    if (next >= 0) wires[2 * next + (edge & 1)] += wires[edge];
  }
  return wires.map((count, edge) => (grid.endOf(edge) < 0 ? 0 : Math.max(0, count)));
}

/** By tile: the wires on its two edges along the axis, over their capacity. */
export function loadOf(grid: Grid, wires: ArrayLike<number>, capacity: Int32Array, axis: Axis): Float64Array {
  return new Float64Array(grid.tiles).map((_, tile) => {
    let [used, room] = [0, 0];
    for (const edge of grid.edgesAt(tile, axis)) {
      used += wires[edge];
      room += capacity[edge];
    }
    return used / Math.max(1, room);
  });
}

export function heatmapOf(title: string, unit: string, grid: Grid, values: ArrayLike<number>): Heatmap {
  const { columns, rows, xEdges, yEdges } = grid;
  // A heatmap's bins are equal, so the wider last column and row are drawn at the size of the others.
  const [x1, y1] = [xEdges, yEdges].map((edges) => edges[0] + (edges.length - 1) * (edges[1] - edges[0]));
  const area = { x0: xEdges[0], y0: yEdges[0], x1, y1 };
  return { kind: 'heatmap', title, unit, area, columns, rows, values: Float32Array.from(values) };
}
