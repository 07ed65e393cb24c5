import { groupByKey } from '@cellwright/model';
import type { Design, Partitioner } from '@cellwright/model';
import type { Hypergraph, StageContext } from '@cellwright/kernel';

/** How far the halves of a cut may be from equal. Soft blocks need not be of one size. */
const IMBALANCE = 0.2;

/** The nets among the cells, which become vertices in their order. */
function hypergraphOf({ cells, nets, pins }: Design, members: Int32Array): Hypergraph {
  const onNet = new Map<number, number[]>();
  members.forEach((cell, vertex) => {
    for (const pin of cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1])) {
      const vertices = onNet.get(pins.net[pin]);
      if (!vertices) onNet.set(pins.net[pin], [vertex]);
      else if (vertices.at(-1) !== vertex) vertices.push(vertex);
    }
  });
  const edges = [...onNet].filter(([, vertices]) => vertices.length > 1);
  const edgeStart = new Int32Array(edges.length + 1);
  edges.forEach(([, vertices], edge) => (edgeStart[edge + 1] = edgeStart[edge] + vertices.length));
  return {
    vertexWeight: Float64Array.from(members, (cell) => cells.width[cell] * cells.height[cell]),
    edgeWeight: Float64Array.from(edges, ([net]) => nets.weight[net]),
    edgeStart,
    edgeVertices: Int32Array.from(edges.flatMap(([, vertices]) => vertices)),
  };
}

/** Cuts the cells into about `count` well-connected groups, by always halving the one with the most cells. */
export async function cluster(
  cells: Int32Array,
  count: number,
  partitioner: Partitioner,
  { design, random, proceed }: Pick<StageContext, 'design' | 'random' | 'proceed'>,
): Promise<Int32Array[]> {
  let groups: Int32Array[] = cells.length > 0 ? [cells] : [];
  for (let cut = 1; cut < count && groups[0]?.length > 1 && (await proceed()); cut++) {
    const [largest, ...others] = groups;
    const graph = hypergraphOf(design, largest);
    const half = graph.vertexWeight.reduce((sum, weight) => sum + weight, 0) / 2;
    const bound = { min: half * (1 - IMBALANCE), max: half * (1 + IMBALANCE) };
    const { part } = partitioner.partition({ graph, bounds: [bound, bound] }, random);
    const { start, items } = groupByKey(part, 2);
    const halves = [0, 1].map((side) =>
      items.slice(start[side], start[side + 1]).map((vertex) => largest[vertex]),
    );
    groups = [...others, ...halves].filter((group) => group.length > 0).sort((a, b) => b.length - a.length);
  }
  return groups;
}
