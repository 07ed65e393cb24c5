import { CellHypergraphs, incidenceOf, LARGEST_RATED_EDGE } from '@cellwright/graph';
import type { CellCentres } from '@cellwright/model';

/**
 * Equation 2: pairs of cells become sub-clusters where many of their nets stay inside. Taking the best pairs first
 * until `share` sub-clusters a cell are left is the same as tuning the paper's α. Gives each cell the first cell of
 * its sub-cluster.
 */
export function subClusters({ design }: CellCentres, share: number): Int32Array {
  const all = new Int32Array(design.cells.count).map((_, cell) => cell);
  const { graph } = new CellHypergraphs(design).among(all);
  const { start, items } = incidenceOf(graph);
  const { edgeStart, edgeVertices } = graph;
  const movable = all.filter((cell) => !design.cells.fixed[cell]);
  const [common, inside] = [new Int32Array(all.length), new Int32Array(all.length)];
  const pairs: { a: number; b: number; insideShare: number }[] = [];
  for (const a of movable) {
    const neighbours: number[] = [];
    for (const edge of items.subarray(start[a], start[a + 1])) {
      const size = edgeStart[edge + 1] - edgeStart[edge];
      for (let pin = edgeStart[edge]; size <= LARGEST_RATED_EDGE && pin < edgeStart[edge + 1]; pin++) {
        if (common[edgeVertices[pin]]++ === 0) neighbours.push(edgeVertices[pin]);
        if (size === 2) inside[edgeVertices[pin]]++;
      }
    }
    for (const b of neighbours) {
      const nets = start[a + 1] - start[a] + (start[b + 1] - start[b]) - common[b];
      if (b > a && inside[b] > 0 && !design.cells.fixed[b])
        pairs.push({ a, b, insideShare: inside[b] / nets });
      common[b] = inside[b] = 0;
    }
  }

  const first = all.slice();
  const paired = new Uint8Array(all.length);
  let count = movable.length;
  for (const { a, b } of pairs.sort((p, q) => q.insideShare - p.insideShare)) {
    if (count <= share * movable.length) break;
    if (paired[a] || paired[b]) continue;
    paired[a] = paired[b] = 1;
    first[b] = a;
    count--;
  }
  return first;
}
