import type { StageContext } from '@cellwright/kernel';
import { crossings } from './graph.js';
import type { Ordering, RowGraph } from './graph.js';

/** Memory doubles with each row: 8 bytes for every subset. */
export const MOST_ROWS = 25;
const SUBSETS_BETWEEN_PAUSES = 2 ** 18;

/**
 * The best order, or nothing if time runs out. A link's span is the number of channels that cut it, and what a
 * channel cuts depends only on the set of groups below it. So the best way to stack each subset is found from
 * those of its subsets with one group fewer.
 */
export async function orderBySubsets(
  graph: RowGraph,
  proceed: StageContext['proceed'],
): Promise<Ordering | undefined> {
  const all = 2 ** graph.size - 1;
  const inside = weightInside(graph);
  const least = new Uint32Array(all + 1);
  const bestTop = (subset: number): number => {
    let top = subset & -subset;
    for (let rest = subset ^ top; rest > 0; rest &= rest - 1)
      if (least[subset ^ (rest & -rest)] < least[subset ^ top]) top = rest & -rest;
    return top;
  };
  const stack = (from: number, to: number): void => {
    for (let subset = from; subset < to; subset++)
      least[subset] = least[subset ^ bestTop(subset)] + inside[all] - inside[subset] - inside[all ^ subset];
  };
  for (let from = 1; from <= all; from += SUBSETS_BETWEEN_PAUSES) {
    if (!(await proceed())) return undefined;
    stack(from, Math.min(all + 1, from + SUBSETS_BETWEEN_PAUSES));
  }
  const order: number[] = [];
  for (let subset = all; subset > 0; subset ^= bestTop(subset)) order.unshift(Math.log2(bestTop(subset)));
  return { order, bound: crossings(graph, order) };
}

/** For each subset, the weight of the links that lie wholly in it. */
function weightInside({ size, links }: RowGraph): Uint32Array {
  const inside = new Uint32Array(2 ** size);
  for (const { groups, weight } of links)
    inside[groups.reduce((set, group) => set | (1 << group), 0)] += weight;
  for (let bit = 1; bit < inside.length; bit *= 2) {
    for (let subset = bit; subset < inside.length; subset = (subset + 1) | bit)
      inside[subset] += inside[subset ^ bit];
  }
  return inside;
}
