import { CellHypergraphs, coarsen, identity, lift } from '@cellwright/graph';
import type { Random } from '@cellwright/kernel';
import { CellKind, cellsWhere, fenceOf, pick } from '@cellwright/model';
import type { Design } from '@cellwright/model';

/** No cluster has more than this many times the mean area. */
const LARGEST = 2;
/** Clustering ends when a level leaves more than this share of the clusters. */
const STUCK = 0.9;

/** Gathers the movable standard cells into about `count` clusters. Returns, by cell, the one that leads its cluster. */
export function clusterLeaders(design: Design, count: number, random: Random): Int32Array {
  const { fixed, kind } = design.cells;
  const cells = cellsWhere(
    design,
    (cell) => !fixed[cell] && kind[cell] === CellKind.Standard && !design.halos.has(cell),
  );
  let { graph } = new CellHypergraphs(design).among(cells);
  const maxWeight = (LARGEST * graph.vertexWeight.reduce((sum, area) => sum + area, 0)) / count;
  let label: Int32Array = cells.map((cell) => fenceOf(design, cell));
  let clusterOf = identity(cells.length);
  for (let before = Infinity; label.length > count && label.length < STUCK * before;) {
    before = label.length;
    const level = coarsen(graph, { maxWeight, target: count, label }, random);
    clusterOf = pick(level.cluster, clusterOf);
    label = lift(label, level);
    graph = level.graph;
  }
  const leaderOf = lift(cells, { graph, cluster: clusterOf });
  const leaders = identity(design.cells.count);
  cells.forEach((cell, vertex) => (leaders[cell] = leaderOf[clusterOf[vertex]]));
  return leaders;
}
