import { NO_PIN } from '@cellwright/bins';
import type { BinGrid, BinNets } from '@cellwright/bins';
import { coarsen, HypergraphBuilder, incidenceOf, lift } from '@cellwright/graph';
import type { Hypergraph, Random } from '@cellwright/kernel';

/** Each level has about this share of the clusters of the one below. */
const SHRINK = 0.4;
/** No cluster grows wider than this many times the mean of its level. */
const WIDEST = 2.5;
/** A level that keeps more than this share of the clusters is not worth a search. */
const STALLED = 0.9;

/** Cells joined into clusters, which the search moves as if they were cells. */
export interface Clusters {
  /** By cell of the design: its cluster. */
  readonly clusterOf: Int32Array;
  /** By cluster: one of its cells, and the width of them all. */
  readonly member: Int32Array;
  readonly width: Float64Array;
  readonly nets: BinNets;
}

/**
 * Ever larger clusters of connected cells, until about `target` are left. The largest come first. Only cells of one
 * `group` are joined, so that clustering undoes nothing that a coarser grid has decided.
 */
export function clusterLevels(
  grid: BinGrid,
  nets: BinNets,
  { target, group, random }: { target: number; group: (cell: number) => number; random: Random },
): Clusters[] {
  const levels: Clusters[] = [];
  const total = grid.meanWidth * grid.cells.length;
  let clusterOf = new Int32Array(grid.width.length);
  grid.cells.forEach((cell, vertex) => (clusterOf[cell] = vertex));
  const { graph: finest, spans } = withTerminals(grid, nets, clusterOf);
  let graph = finest;
  let count = grid.cells.length;
  let label: Int32Array = Int32Array.from(graph.vertexWeight, (_, vertex) =>
    vertex < count ? group(grid.cells[vertex]) : -1 - vertex,
  );
  while (STALLED * count > target) {
    const wanted = Math.max(target, SHRINK * count);
    const limits = { maxWeight: (WIDEST * total) / wanted, target: wanted + spans.length, label };
    const coarser = coarsen(graph, limits, random);
    const left = coarser.graph.vertexWeight.length - spans.length;
    if (left > STALLED * count) break;
    graph = coarser.graph;
    count = left;
    label = lift(label, coarser);
    clusterOf = clusterOf.map((vertex) => coarser.cluster[vertex]);
    const member = new Int32Array(count);
    for (const cell of grid.cells) member[clusterOf[cell]] = cell;
    levels.unshift({
      clusterOf,
      member,
      width: graph.vertexWeight.slice(0, count),
      nets: netsOf(graph, spans),
    });
  }
  return levels;
}

/** The movable cells, and after them one vertex for each span of fixed pins that some net has. */
function withTerminals(
  grid: BinGrid,
  nets: BinNets,
  vertexOf: Int32Array,
): { graph: Hypergraph; spans: Int32Array[] } {
  const builder = new HypergraphBuilder();
  const terminals = new Map<string, number>();
  const spans: Int32Array[] = [];
  for (let net = 0; net < nets.count; net++) {
    const cells = nets.cells.subarray(nets.cellStart[net], nets.cellStart[net + 1]);
    const members = Array.from(cells, (cell) => vertexOf[cell]);
    const span = nets.fixed.subarray(4 * net, 4 * net + 4);
    if (span[0] !== NO_PIN) {
      const terminal = terminals.get(span.join()) ?? spans.push(span) - 1;
      terminals.set(span.join(), terminal);
      members.push(grid.cells.length + terminal);
    }
    builder.addEdge(members, nets.weight[net]);
  }
  const weight = new Float64Array(grid.cells.length + spans.length);
  grid.cells.forEach((cell, vertex) => (weight[vertex] = grid.width[cell]));
  return { graph: builder.build(weight), spans };
}

/** The inverse of `withTerminals`. Terminals never join a cluster, so they are still the last vertices. */
function netsOf(graph: Hypergraph, spans: readonly Int32Array[]): BinNets {
  const clusters = graph.vertexWeight.length - spans.length;
  const count = graph.edgeWeight.length;
  const cellStart = new Int32Array(count + 1);
  const fixed = Int32Array.from({ length: 4 * count }, (_, at) => (at & 1 ? -NO_PIN : NO_PIN));
  const cells: number[] = [];
  for (let net = 0; net < count; net++) {
    for (const vertex of graph.edgeVertices.subarray(graph.edgeStart[net], graph.edgeStart[net + 1])) {
      if (vertex < clusters) cells.push(vertex);
      else fixed.set(spans[vertex - clusters], 4 * net);
    }
    cellStart[net + 1] = cells.length;
  }
  const { start, items } = incidenceOf(graph);
  return {
    count,
    weight: graph.edgeWeight,
    cellStart,
    cells: Int32Array.from(cells),
    netStart: start.subarray(0, clusters + 1),
    nets: items,
    fixed,
  };
}
