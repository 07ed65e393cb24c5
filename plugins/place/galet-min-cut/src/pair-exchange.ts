import { cutOf, GainBuckets, incidenceOf, partWeights } from '@cellwright/graph';
import type { PartitionProblem } from '@cellwright/kernel';

const MAX_PASSES = 6;
/** Buckets for each mean edge weight of gain, and the greatest gain that they tell apart, in those weights. */
const [BUCKETS_PER_WEIGHT, REACH] = [4, 24];

/** How good a partition is: first the weight that lies beyond its bounds, then its cut. */
export interface Standing {
  readonly excess: number;
  readonly cut: number;
}

export function isBetter(a: Standing, b: Standing): boolean {
  return a.excess < b.excess || (a.excess === b.excess && a.cut < b.cut - 1e-9);
}

/**
 * Exchanges clusters across the cut line, changing `part` in place. The cluster of most gain leaves the fuller side,
 * and the other side answers with its own best; with several, if the first was larger. Each pass keeps its best state.
 */
export function exchangePairs({ graph, bounds, fixed }: PartitionProblem, part: Int32Array): Standing {
  const { vertexWeight, edgeWeight, edgeStart, edgeVertices } = graph;
  const { start, items } = incidenceOf(graph);
  const unit = edgeWeight.reduce((sum, weight) => sum + weight, 0) / edgeWeight.length || 1;
  const size = { items: part.length, maxGain: REACH * unit, step: unit / BUCKETS_PER_WEIGHT, queues: 2 };
  const buckets = new GainBuckets(size);
  const gain = new Float64Array(part.length);
  const weights = partWeights(graph, part, 2);
  /** By `2 * edge + side`: its vertices there. */
  const count = new Int32Array(2 * edgeWeight.length);
  for (let vertex = 0; vertex < part.length; vertex++)
    for (let at = start[vertex]; at < start[vertex + 1]; at++) count[2 * items[at] + part[vertex]]++;

  const over = (side: number): number => weights[side] - bounds[side].max;
  const excess = (): number => Math.max(0, over(0), over(1));

  function rate(vertex: number): void {
    const side = part[vertex];
    gain[vertex] = 0;
    for (let at = start[vertex]; at < start[vertex + 1]; at++) {
      const edge = items[at];
      if (count[2 * edge + side] === 1) gain[vertex] += edgeWeight[edge];
      if (count[2 * edge + 1 - side] === 0) gain[vertex] -= edgeWeight[edge];
    }
    buckets.set(vertex, gain[vertex], side);
  }

  /** Takes the vertex across, and corrects the gains of those that still wait. */
  function cross(vertex: number): void {
    const from = part[vertex];
    part[vertex] = 1 - from;
    weights[from] -= vertexWeight[vertex];
    weights[1 - from] += vertexWeight[vertex];
    for (let at = start[vertex]; at < start[vertex + 1]; at++) {
      const edge = items[at];
      const left = --count[2 * edge + from];
      const arrived = ++count[2 * edge + 1 - from];
      const toFollow = Number(left === 1) + Number(arrived === 1);
      const toReturn = Number(left === 0) + Number(arrived === 2);
      for (let pin = edgeStart[edge]; toFollow + toReturn > 0 && pin < edgeStart[edge + 1]; pin++) {
        const other = edgeVertices[pin];
        const change = part[other] === from ? toFollow : -toReturn;
        if (change === 0 || !buckets.has(other)) continue;
        buckets.set(other, (gain[other] += change * edgeWeight[edge]), part[other]);
      }
    }
  }

  const patience = 20 + 4 * Math.sqrt(part.length);
  let best: Standing = { excess: excess(), cut: cutOf(graph, part) };
  for (let pass = 0, kept = 1; pass < MAX_PASSES && kept > 0; pass++) {
    for (let vertex = 0; vertex < part.length; vertex++) if (!fixed || fixed[vertex] < 0) rate(vertex);
    const trail: number[] = [];
    kept = 0;
    for (let { cut } = best; trail.length < kept + patience;) {
      const vertex = buckets.best(over(0) > over(1) ? 0 : 1);
      if (vertex < 0) break;
      buckets.remove(vertex);
      cut -= gain[vertex];
      cross(vertex);
      trail.push(vertex);
      const now = { excess: excess(), cut };
      if (isBetter(now, best)) [best, kept] = [now, trail.length];
    }
    buckets.clear();
    for (const vertex of trail.slice(kept)) cross(vertex);
  }
  return best;
}
