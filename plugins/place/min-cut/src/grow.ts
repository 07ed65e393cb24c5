import { GainBuckets, incidenceOf } from '@cellwright/graph';
import type { Hypergraph } from '@cellwright/kernel';

/** In mean edge weights. A seed has this attraction, and no other vertex counts as having more. */
const SEED = 16;

/**
 * Grows a cluster round each part's fixed vertices. Their neighbours are its seeds; after those it takes the free
 * vertex that has the most edges into it. The emptiest cluster chooses next, until each has its target weight.
 * Vertices that are left over go to the last.
 */
export function growClusters(graph: Hypergraph, fixed: Int32Array, targets: readonly number[]): Int32Array {
  const { vertexWeight, edgeWeight, edgeStart, edgeVertices } = graph;
  const { start, items } = incidenceOf(graph);
  const unit = edgeWeight.reduce((sum, weight) => sum + weight, 0) / edgeWeight.length;
  const part = fixed.slice();
  const clusters = targets.map((target) => ({
    target,
    weight: 0,
    attraction: new Float64Array(part.length),
    reached: new Uint8Array(edgeWeight.length),
    candidates: new GainBuckets({ items: part.length, maxGain: SEED, step: 1 / 8 }),
  }));
  const join = (vertex: number, index: number): void => {
    const { attraction, reached, candidates } = clusters[index];
    part[vertex] = index;
    clusters[index].weight += vertexWeight[vertex];
    for (const cluster of clusters) cluster.candidates.remove(vertex);
    for (const edge of items.subarray(start[vertex], start[vertex + 1])) {
      if (reached[edge]) continue;
      reached[edge] = 1;
      const size = edgeStart[edge + 1] - edgeStart[edge];
      const pull = ((fixed[vertex] < 0 ? 1 : SEED) * edgeWeight[edge]) / unit / (size - 1);
      for (const other of edgeVertices.subarray(edgeStart[edge], edgeStart[edge + 1]))
        if (part[other] < 0) candidates.set(other, (attraction[other] += pull));
    }
  };
  fixed.forEach((index, vertex) => index >= 0 && join(vertex, index));

  const fullness = (index: number): number => clusters[index].weight / clusters[index].target;
  for (let unclaimed = part.indexOf(-1); unclaimed >= 0; unclaimed = part.indexOf(-1, unclaimed)) {
    let emptiest = -1;
    for (let index = 0; index < clusters.length; index++)
      if (fullness(index) < (emptiest < 0 ? 1 : fullness(emptiest))) emptiest = index;
    if (emptiest < 0) break;
    const best = clusters[emptiest].candidates.best();
    join(best < 0 ? unclaimed : best, emptiest);
  }
  return part.map((index) => (index < 0 ? targets.length - 1 : index));
}
