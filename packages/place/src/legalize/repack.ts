import type { Occupancy } from './occupancy.js';
import type { RowProblem } from './problem.js';

/** How many orders of the segments are tried on one packing problem. */
const ORDERS = 8;

/**
 * The last resort for an overfull segment: packs its items afresh with those of the segments round it, and
 * of the nearest ones with room, doubling their number until it works or all take part.
 */
export function repack(occupancy: Occupancy, source: number, item: number): boolean {
  const { problem } = occupancy;
  const distance = problem.segments.map((_, segment) => problem.distance(item, segment));
  const nearest = [...distance.keys()].sort((a, b) => distance[a] - distance[b]);
  const roomy = nearest.filter((segment) => problem.room[segment] > 0);
  for (let count = 1; count < 2 * nearest.length; count *= 2) {
    const bins = [...new Set([source, ...nearest.slice(0, count), ...roomy.slice(0, count)])];
    const items = bins.flatMap((segment) => occupancy.members[segment]);
    const sizes = bySize(problem, items);
    // Low rows and short segments have the least choice, so they choose first.
    const { segments } = problem;
    bins.sort(
      (a, b) => segments[a].row.height - segments[b].row.height || segments[a].sites - segments[b].sites,
    );
    for (let attempt = 0; attempt < ORDERS; attempt++) {
      const order = attempt === 0 ? bins : scrambled(bins, attempt);
      const left = sizes.map((group) => group.length);
      const quotas = order.map((segment) => fillSegment(problem, segment, sizes, left));
      if (left.some((remaining) => remaining > 0)) continue;
      sizes.forEach((group, size) =>
        deal(occupancy, group, new Map(order.map((bin, at) => [bin, quotas[at][size]]))),
      );
      return true;
    }
  }
  return false;
}

function scrambled(bins: readonly number[], round: number): number[] {
  const key = (bin: number): number => Math.imul((bin + 1) * (2 * round + 1), 0x9e3779b1) >>> 0;
  return bins.toSorted((a, b) => key(a) - key(b));
}

/** Groups of items that are alike to every segment: the tallest first, and of those the widest. */
function bySize(problem: RowProblem, items: readonly number[]): number[][] {
  const [{ row: first }] = problem.segments;
  const mixed = problem.segments.some(
    ({ row }) => row.siteWidth !== first.siteWidth || row.height !== first.height,
  );
  const { width, padding } = problem.design.cells;
  const groups = new Map<string, number[]>();
  for (const item of items) {
    const cell = problem.cells[item];
    const key = mixed ? `${width[cell]} ${padding[cell]} ${problem.height[item]}` : `${problem.width[item]}`;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(item);
  }
  const height = (item: number): number => (mixed ? Math.max(problem.rowHeight, problem.height[item]) : 0);
  return [...groups.values()].sort(
    ([a], [b]) => height(b) - height(a) || problem.width[b] - problem.width[a],
  );
}

/** How many items of each size fill the segment best, by subset sum, large ones preferred. Takes them from `left`. */
function fillSegment(problem: RowProblem, segment: number, sizes: number[][], left: number[]): Int32Array {
  const { sites } = problem.segments[segment];
  const widths = sizes.map(([item]) => problem.sites(item, segment));
  // For each load that can be made: the last size in it, and how many of that size.
  const lastSize = new Int32Array(sites + 1).fill(-1);
  const copies = new Int32Array(sites + 1);
  lastSize[0] = sizes.length;
  widths.forEach((width, size) => {
    for (let load = width; load <= sites && left[size] > 0; load++) {
      if (lastSize[load] >= 0 || lastSize[load - width] < 0) continue;
      copies[load] = lastSize[load - width] === size ? copies[load - width] + 1 : 1;
      if (copies[load] <= left[size]) lastSize[load] = size;
    }
  });
  const quota = new Int32Array(sizes.length);
  for (let load = lastSize.findLastIndex((size) => size >= 0); load > 0; load -= widths[lastSize[load]]) {
    quota[lastSize[load]]++;
    left[lastSize[load]]--;
  }
  return quota;
}

/** Gives each segment its quota of items of one size. Items stay where they can; the rest go in order of y. */
function deal(occupancy: Occupancy, items: readonly number[], quotas: Map<number, number>): void {
  const { problem } = occupancy;
  const leaving = items.filter((item) => {
    const quota = quotas.get(problem.segment[item]) ?? 0;
    if (quota > 0) quotas.set(problem.segment[item], quota - 1);
    return quota === 0;
  });
  const places = [...quotas].flatMap(([segment, quota]) => new Array<number>(quota).fill(segment));
  places.sort((a, b) => a - b);
  leaving.sort((a, b) => problem.segment[a] - problem.segment[b]);
  leaving.forEach((item, index) => occupancy.move(item, places[index]));
}
