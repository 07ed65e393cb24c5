import { Occupancy } from './occupancy.js';
import type { RowProblem } from './problem.js';
import { repack } from './repack.js';
import { ripple } from './ripple.js';
import type { Effort } from './ripple.js';

/** Moves whole cells to the nearest hole that takes them. It fails, slowly, where all holes are small. */
const DIRECT: Effort = { reach: 1, choice: 10, visits: 500, frugal: false };
const FRUGAL: readonly Effort[] = [
  { reach: 1, choice: 10, visits: 1000, frugal: true },
  { reach: 2, choice: 24, visits: 20000, frugal: true },
];

/** The direct search is given up once it has failed this many times more often than it has worked. */
const PATIENCE = 100;

/** How far an item goes for a segment that suits it well, in row heights. */
const HOST_REACH = 4;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Finds a place for each of the `homeless` items by moving others. Returns one that has none, or -1. */
export async function makeRoom(
  problem: RowProblem,
  homeless: readonly number[],
  proceed: () => Promise<unknown>,
): Promise<number> {
  if (homeless.length === 0) return -1;
  const occupancy = new Occupancy(problem);
  let chains = 0;
  let patience = PATIENCE;
  for (const item of homeless.toSorted((a, b) => problem.width[b] - problem.width[a])) {
    await proceed();
    const segment = hostFor(occupancy, item);
    if (segment < 0) return item;
    occupancy.move(item, segment);
    while (problem.room[segment] < 0) {
      const direct = patience > 0 && ripple(occupancy, segment, problem.x[item], DIRECT);
      patience += direct ? 1 : -1;
      if (direct) continue;
      // Each chain starts elsewhere in the segment, or the same few cells would be passed on row after row.
      const { x0, x1 } = problem.segments[segment];
      const x = x0 + ((++chains * GOLDEN_RATIO) % 1) * (x1 - x0);
      const relieved = FRUGAL.some((effort) => ripple(occupancy, segment, x, effort));
      if (!relieved && !repack(occupancy, segment, item)) return item;
    }
  }
  occupancy.settle();
  return -1;
}

/**
 * A segment close by that would hold the item without its smaller items, which are the easiest to move.
 * Failing that, the nearest that is large enough.
 */
function hostFor({ problem, members }: Occupancy, item: number): number {
  const nearest = (reach: number, suits: (segment: number) => boolean): number =>
    problem.index.cheapest(problem.x[item], problem.y[item], reach, (segment) =>
      problem.sites(item, segment) <= problem.segments[segment].sites && suits(segment)
        ? problem.distance(item, segment)
        : Infinity,
    );
  const host = nearest(HOST_REACH * problem.rowHeight, (segment) => {
    let room = problem.room[segment] - problem.sites(item, segment);
    for (const other of members[segment]) {
      if (room >= 0) break;
      const smaller =
        problem.width[other] < problem.width[item] || problem.height[other] < problem.height[item];
      if (smaller) room += problem.sites(other, segment);
    }
    return room >= 0;
  });
  return host >= 0 ? host : nearest(Infinity, () => true);
}
