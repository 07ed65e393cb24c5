import { CellHypergraphs, contract, MinHeap } from '@cellwright/graph';
import type { Hypergraph, Random } from '@cellwright/kernel';
import type { CellCentres } from '@cellwright/model';
import { NetDistances } from './distances.js';

/** Sets of centres tried, and how often each is moved to the middles of its clusters. */
const TRIES = 6;
const RECENTRINGS = 3;
/** How many steps of net distance it is worth that a sub-cluster is not on the boundary. */
const BOUNDARY = 4;

/** Section 3.1: `count` clusters of equal area, each near its centre by net distance, and with a short boundary. */
export function centredClusters(
  centres: CellCentres,
  subCluster: Int32Array,
  count: number,
  random: Random,
): Int32Array[] {
  const { movable } = centres;
  const numbers = new Map<number, number>();
  const unitOf = movable.map((cell) => {
    if (!numbers.has(subCluster[cell])) numbers.set(subCluster[cell], numbers.size);
    return numbers.get(subCluster[cell]) ?? 0;
  });
  const cells = new CellHypergraphs(centres.design, { cells: centres.area }).among(movable).graph;
  const clustering = new Clustering(contract(cells, unitOf, numbers.size));

  let best: Clusters | undefined;
  for (let attempt = 0; attempt < TRIES; attempt++) {
    let middles = clustering.farApart(count, random);
    for (let round = 0; round <= RECENTRINGS; round++) {
      const grown = clustering.growRound(middles);
      if (!best || grown.cost < best.cost) best = grown;
      middles = clustering.middlesOf(grown, middles);
    }
  }
  return Array.from({ length: count }, (_, cluster) =>
    movable.filter((_, at) => best?.clusterOf[unitOf[at]] === cluster),
  );
}

interface Clusters {
  readonly clusterOf: Int32Array;
  /** The sub-clusters that have a net to another cluster. */
  readonly boundary: readonly number[];
  /** The net distances from the centres, and the price of the boundary. */
  readonly cost: number;
}

/** The vertices of the graph are sub-clusters. */
export class Clustering {
  private readonly distances: NetDistances;
  private readonly size: number;

  constructor(private readonly graph: Hypergraph) {
    this.distances = new NetDistances(graph);
    this.size = graph.vertexWeight.length;
  }

  /** Each is as far as can be from those before it. */
  farApart(count: number, random: Random): number[] {
    const chosen = [random.int(this.size)];
    while (chosen.length < Math.min(count, this.size)) {
      const { distance, farthest } = this.distances.from(chosen);
      chosen.push(distance[farthest] > 0 ? farthest : distance.indexOf(-1));
    }
    return chosen;
  }

  /** The lightest cluster chooses next: a sub-cluster near its centre, most of whose nets already lead into it. */
  growRound(centres: readonly number[]): Clusters {
    const { vertexWeight, edgeStart, edgeVertices } = this.graph;
    const { start, items } = this.distances.edgesOf;
    const clusterOf = new Int32Array(this.size).fill(-1);
    const clusters = centres.map((centre) => ({
      weight: 0,
      distance: this.distances.from([centre]).distance,
      inside: new Float32Array(this.size),
      candidates: new MinHeap(),
    }));
    let cost = 0;
    const join = (unit: number, index: number): void => {
      const { distance, inside, candidates } = clusters[index];
      clusterOf[unit] = index;
      clusters[index].weight += vertexWeight[unit];
      cost += Math.max(0, distance[unit]);
      for (const edge of items.subarray(start[unit], start[unit + 1])) {
        const others = edgeStart[edge + 1] - edgeStart[edge] - 1;
        for (const other of edgeVertices.subarray(edgeStart[edge], edgeStart[edge + 1])) {
          if (clusterOf[other] >= 0) continue;
          inside[other] += 1 / others / (start[other + 1] - start[other]);
          candidates.push(other, Math.max(0, distance[other]) - 2 * BOUNDARY * inside[other]);
        }
      }
    };
    centres.forEach(join);
    for (let free = clusterOf.indexOf(-1); free >= 0; free = clusterOf.indexOf(-1, free)) {
      const lightest = clusters.reduce(
        (best, { weight }, at) => (weight < clusters[best].weight ? at : best),
        0,
      );
      const { candidates } = clusters[lightest];
      let unit = -1;
      while (unit < 0 && candidates.size > 0) {
        const next = candidates.pop();
        if (clusterOf[next] < 0) unit = next;
      }
      join(unit < 0 ? free : unit, lightest);
    }
    const boundary = this.boundaryOf(clusterOf);
    return { clusterOf, boundary, cost: cost + BOUNDARY * boundary.length };
  }

  /** In each cluster, the sub-cluster that is farthest from the boundary. */
  middlesOf({ clusterOf, boundary }: Clusters, centres: readonly number[]): number[] {
    const { distance } = this.distances.from(boundary);
    const middles = [...centres];
    clusterOf.forEach((cluster, unit) => {
      if (distance[unit] > distance[middles[cluster]]) middles[cluster] = unit;
    });
    return middles;
  }

  private boundaryOf(clusterOf: Int32Array): number[] {
    const { edgeWeight, edgeStart, edgeVertices } = this.graph;
    const boundary = new Set<number>();
    for (let edge = 0; edge < edgeWeight.length; edge++) {
      const units = edgeVertices.subarray(edgeStart[edge], edgeStart[edge + 1]);
      if (units.some((unit) => clusterOf[unit] !== clusterOf[units[0]]))
        for (const unit of units) boundary.add(unit);
    }
    return [...boundary];
  }
}
