import type { Random } from '../random.js';

/** Edge e joins `edgeVertices[edgeStart[e]]` up to, not including, `edgeVertices[edgeStart[e + 1]]`. */
export interface Hypergraph {
  readonly vertexWeight: Float64Array;
  readonly edgeWeight: Float64Array;
  readonly edgeStart: Int32Array;
  readonly edgeVertices: Int32Array;
}

export interface PartitionProblem {
  readonly graph: Hypergraph;
  /** One entry a part: the least and the most vertex weight that it may hold. */
  readonly bounds: readonly { readonly min: number; readonly max: number }[];
  /** For each vertex, the part that it must be in, or -1. */
  readonly fixed?: Int32Array;
  /** A partition to improve on. */
  readonly initial?: Int32Array;
}

export interface Partition {
  readonly part: Int32Array;
  /** The weight of the edges that touch more than one part. */
  readonly cut: number;
  /** False if no partition within the bounds was found; `part` is then the nearest. */
  readonly balanced: boolean;
}

export interface Partitioner {
  partition(problem: PartitionProblem, random: Random): Partition;
}
