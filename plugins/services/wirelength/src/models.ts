import { RectilinearTree } from '@cellwright/graph';
import type { WirelengthModel } from '@cellwright/kernel';

type Length = WirelengthModel['length'];

/** Longer chains are not improved, which would take their length squared. */
const LONGEST_IMPROVED_CHAIN = 64;
const NOISE = 1e-9;

const tree = new RectilinearTree();

export function extent(values: Float64Array, count: number): number {
  let low = Infinity;
  let high = -Infinity;
  for (let point = 0; point < count; point++) {
    if (values[point] < low) low = values[point];
    if (values[point] > high) high = values[point];
  }
  return count > 0 ? high - low : 0;
}

export const halfPerimeter: Length = (x, y, count) => extent(x, count) + extent(y, count);

export const trunk: Length = (x, _, count) => extent(x, count);

export const spanningTree: Length = (x, y, count) =>
  count < 3 ? halfPerimeter(x, y, count) : tree.spanning(x, y, count);

export const steinerTree: Length = (x, y, count) =>
  count < 4 ? halfPerimeter(x, y, count) : tree.steiner(x, y, count);

export const sourceToSink: Length = (x, y, count) => {
  let length = 0;
  for (let sink = 1; sink < count; sink++) length += Math.abs(x[sink] - x[0]) + Math.abs(y[sink] - y[0]);
  return length;
};

/** A path from the driver through every sink: a walk round the spanning tree, shortened by reversals (2-opt). */
export const chain: Length = (x, y, count) => {
  if (count < 3) return halfPerimeter(x, y, count);
  const path = walkRoundTree(x, y, count);
  const step = (from: number, to: number): number =>
    to < count ? Math.abs(x[path[from]] - x[path[to]]) + Math.abs(y[path[from]] - y[path[to]]) : 0;
  for (let improved = count <= LONGEST_IMPROVED_CHAIN; improved;) {
    improved = false;
    for (let first = 1; first < count; first++) {
      for (let last = first + 1; last < count; last++) {
        const kept = step(first - 1, first) + step(last, last + 1);
        if (!(step(first - 1, last) + step(first, last + 1) < kept * (1 - NOISE))) continue;
        path.subarray(first, last + 1).reverse();
        improved = true;
      }
    }
  }
  return path.reduce((length, _, at) => length + step(at, at + 1), 0);
};

/** The points in preorder. */
function walkRoundTree(x: Float64Array, y: Float64Array, count: number): Int32Array {
  tree.spanning(x, y, count);
  const { order, parent } = tree;
  const size = new Int32Array(count).fill(1);
  for (let at = count - 1; at > 0; at--) size[parent[order[at]]] += size[order[at]];
  const [path, nextFree] = [new Int32Array(count), new Int32Array(count).fill(1)];
  for (const point of order.subarray(1, count)) {
    path[nextFree[parent[point]]] = point;
    nextFree[point] = nextFree[parent[point]] + 1;
    nextFree[parent[point]] += size[point];
  }
  return path;
}
