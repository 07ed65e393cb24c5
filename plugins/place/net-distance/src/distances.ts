import { incidenceOf } from '@cellwright/graph';
import type { Hypergraph } from '@cellwright/kernel';
import type { Groups } from '@cellwright/model';

/** Net distance: the fewest edges on a path between two vertices. */
export class NetDistances {
  readonly edgesOf: Groups;
  private readonly queue: Int32Array;
  private readonly crossed: Uint8Array;

  /** Paths end at vertices from `through` up, and do not pass them. */
  constructor(
    private readonly graph: Hypergraph,
    private readonly through = graph.vertexWeight.length,
  ) {
    this.edgesOf = incidenceOf(graph);
    this.queue = new Int32Array(graph.vertexWeight.length);
    this.crossed = new Uint8Array(graph.edgeWeight.length);
  }

  /** By vertex: the distance from the nearest source, or -1. `farthest` is the last one reached below `through`. */
  from(sources: ArrayLike<number>): { distance: Int32Array; farthest: number } {
    const { queue, crossed } = this;
    const { edgeStart, edgeVertices } = this.graph;
    const { start, items } = this.edgesOf;
    const distance = new Int32Array(queue.length).fill(-1);
    crossed.fill(0);
    queue.set(sources);
    let end = sources.length;
    for (let at = 0; at < end; at++) distance[queue[at]] = 0;
    for (let head = 0; head < end; head++) {
      const vertex = queue[head];
      for (let at = start[vertex]; at < start[vertex + 1]; at++) {
        const edge = items[at];
        if (crossed[edge]) continue;
        crossed[edge] = 1;
        for (let pin = edgeStart[edge]; pin < edgeStart[edge + 1]; pin++) {
          const other = edgeVertices[pin];
          if (distance[other] >= 0) continue;
          distance[other] = distance[vertex] + 1;
          if (other < this.through) queue[end++] = other;
        }
      }
    }
    return { distance, farthest: queue[end - 1] };
  }
}
