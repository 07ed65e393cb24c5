import type { Design } from '@cellwright/model';

/** `weight` nets that join the same groups. */
export interface Link {
  readonly groups: readonly number[];
  readonly weight: number;
}

export interface RowGraph {
  readonly size: number;
  readonly links: readonly Link[];
}

/** The group in each row from the bottom, and a cost below which there is no order. */
export interface Ordering {
  readonly order: readonly number[];
  readonly bound: number;
}

/** One link for each set of groups that some net joins. */
export function netGraph({ cells, nets, pins }: Design, members: readonly (readonly number[])[]): RowGraph {
  const groupOf = new Int32Array(cells.count).fill(-1);
  members.forEach((group, index) => group.forEach((cell) => (groupOf[cell] = index)));
  const links = new Map<string, Link>();
  for (let net = 0; net < nets.count; net++) {
    const touched = new Set(
      pins.cell.subarray(nets.pinStart[net], nets.pinStart[net + 1]).map((cell) => groupOf[cell]),
    );
    const groups = [...touched].filter((group) => group >= 0).sort((a, b) => a - b);
    const key = groups.join();
    if (groups.length > 1) links.set(key, { groups, weight: 1 + (links.get(key)?.weight ?? 0) });
  }
  return { size: members.length, links: [...links.values()] };
}

/** The paper's graph (definition 1), in which a net counts once for every pair of its groups. */
export function separationGraph({ size, links }: RowGraph): RowGraph {
  const weights = new Map<number, number>();
  for (const { groups, weight } of links) {
    for (const a of groups)
      for (const b of groups) if (a < b) weights.set(a * size + b, (weights.get(a * size + b) ?? 0) + weight);
  }
  const pairs = [...weights].map(([key, weight]) => ({
    groups: [Math.floor(key / size), key % size],
    weight,
  }));
  return { size, links: pairs };
}

export function rowsOf(order: readonly number[]): Int32Array {
  const row = new Int32Array(order.length);
  order.forEach((group, at) => (row[group] = at));
  return row;
}

/** The rows that links pass without stopping. On pairs, this is the total crossing distance (definition 3). */
export function crossings({ links }: RowGraph, order: readonly number[]): number {
  const row = rowsOf(order);
  let total = 0;
  for (const { groups, weight } of links) {
    let [low, high] = [order.length, 0];
    for (const group of groups) {
      low = Math.min(low, row[group]);
      high = Math.max(high, row[group]);
    }
    total += weight * (high - low + 1 - groups.length);
  }
  return total;
}

/** A group has only two places at each distance, and at best its heaviest pairs take the nearest. */
export function neighbourBound({ size, links }: RowGraph): number {
  const weights = Array.from({ length: size }, (): number[] => []);
  for (const { groups, weight } of links)
    if (groups.length === 2) for (const end of groups) weights[end].push(weight);
  const costs = weights.flatMap((own) => own.sort((a, b) => b - a).map((weight, at) => weight * (at >> 1)));
  return Math.ceil(costs.reduce((sum, cost) => sum + cost, 0) / 2);
}
