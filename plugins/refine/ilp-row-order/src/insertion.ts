import type { StageContext } from '@cellwright/kernel';
import { crossings, neighbourBound, rowsOf } from './graph.js';
import type { Ordering, RowGraph } from './graph.js';

/** The search ends after looking at this many link ends, or after this many kicks. */
const WORK = 1.5e8;
const KICKS = 200;

/** Iterated local search: move single groups to their best rows, then reverse or rotate a stretch and repeat. */
export async function orderByInsertion(
  graph: RowGraph,
  { random, proceed }: Pick<StageContext, 'random' | 'proceed'>,
): Promise<Ordering> {
  const { size } = graph;
  const mover = new GroupMover(graph);
  const bound = neighbourBound(graph);
  let best = Array.from({ length: size }, (_, group) => group);
  let least = crossings(graph, best);
  for (let kick = 0, work = 0; kick <= KICKS && work < WORK && least > bound && (await proceed()); kick++) {
    const order = [...best];
    if (kick > 0) {
      const stretch = order.splice(random.int(size), 2 + random.int(size / 2));
      order.splice(random.int(order.length + 1), 0, ...(random.int(2) ? stretch.reverse() : stretch));
    }
    for (
      let moved = true;
      moved && (kick === 0 || work < WORK) && (await proceed());
      work += size * mover.work
    ) {
      moved = false;
      for (const group of [...order]) moved = mover.moveToBestRow(order, group) || moved;
    }
    const cost = crossings(graph, order);
    if (cost <= least) [best, least] = [order, cost];
  }
  return { order: best, bound };
}

class GroupMover {
  readonly work: number;
  private readonly ends: Int32Array;
  private readonly start: Int32Array;
  private readonly weight: Float64Array;

  constructor({ size, links }: RowGraph) {
    this.ends = Int32Array.from(links.flatMap(({ groups }) => groups));
    this.weight = Float64Array.from(links, ({ weight }) => weight);
    this.start = new Int32Array(links.length + 1);
    links.forEach(({ groups }, link) => (this.start[link + 1] = this.start[link] + groups.length));
    this.work = this.ends.length + size;
  }

  /** Takes the group out, prices every gap between the others, and puts it in the cheapest. Says if it moved. */
  moveToBestRow(order: number[], group: number): boolean {
    const { ends, start, weight } = this;
    const from = order.indexOf(group);
    const row = rowsOf(order).map((at) => (at > from ? at - 1 : at));
    // From one gap to the next: the change in what other links pass over, and in the slope of the group's own.
    const [step, bend] = [new Float64Array(order.length + 1), new Float64Array(order.length + 1)];
    for (let link = 0; link < weight.length; link++) {
      let low = order.length;
      let high = -1;
      let own = false;
      for (let end = start[link]; end < start[link + 1]; end++) {
        if (ends[end] === group) own = true;
        else {
          low = Math.min(low, row[ends[end]]);
          high = Math.max(high, row[ends[end]]);
        }
      }
      if (own) {
        bend[1] -= weight[link];
        bend[low + 1] += weight[link];
        bend[high + 2] += weight[link];
      } else {
        step[low + 1] += weight[link];
        step[high + 1] -= weight[link];
      }
    }
    const cost = new Float64Array(order.length);
    for (let gap = 1, slope = 0; gap < order.length; gap++)
      cost[gap] = cost[gap - 1] + step[gap] + (slope += bend[gap]);
    const to = cost.reduce((best, value, gap) => (value < cost[best] ? gap : best), from);
    order.splice(to, 0, ...order.splice(from, 1));
    return to !== from;
  }
}
