import { clamp, firstIndex } from '@cellwright/design';
import type { Occupancy } from './occupancy.js';

/** How hard a search for a chain tries. */
export interface Effort {
  /** A segment's neighbours lie within this many levels, and this many segments to each side. */
  readonly reach: number;
  /** How many items of each segment may take part. */
  readonly choice: number;
  /** The most segments that one search expands. */
  readonly visits: number;
  /** Pass on as few sites as possible, whatever the distance, so that the smallest hole can end the chain. */
  readonly frugal: boolean;
}

/** One link of a chain: `sent` comes into `segment` from the link before, and `returned`, if any, goes back. */
interface Link {
  readonly segment: number;
  readonly before?: Link;
  readonly sent: number;
  readonly returned: number;
  /** The sites that the segment must now pass on. */
  readonly excess: number;
  readonly cost: number;
  /** The cost, and a charge for the excess. */
  readonly rank: number;
}

/**
 * Takes at least one site of load off an overfull segment. It looks, cheapest first, for a chain of
 * neighbouring segments that ends in one with room, in which each hands the next an item or exchanges one
 * for a narrower. The chain stays near `x`. Returns whether there was one.
 */
export function ripple(occupancy: Occupancy, source: number, x: number, effort: Effort): boolean {
  const excess = -occupancy.problem.room[source];
  // Sorted by falling rank. It holds only the rim of the search, so insertion is cheap.
  const open: Link[] = [{ segment: source, sent: -1, returned: -1, excess, cost: 0, rank: 0 }];
  const done = new Set<number>();
  const bestRank = new Map<number, number>();
  for (let link = open.pop(); link && done.size < effort.visits; link = open.pop()) {
    if (done.has(link.segment)) continue;
    done.add(link.segment);
    if (link.excess <= 0) {
      for (let step = link; step.before; step = step.before) {
        occupancy.move(step.sent, step.segment);
        if (step.returned >= 0) occupancy.move(step.returned, step.before.segment);
      }
      return true;
    }
    for (const segment of neighbours(occupancy, link.segment, x, effort.reach)) {
      if (done.has(segment)) continue;
      const next = bestLink(occupancy, link, segment, x, effort, bestRank.get(segment) ?? Infinity);
      if (!next) continue;
      bestRank.set(segment, next.rank);
      const place = firstIndex(open.length, (at) => open[at].rank <= next.rank);
      open.splice(place, 0, next);
    }
  }
  return false;
}

function neighbours({ problem }: Occupancy, segment: number, x: number, reach: number): number[] {
  const { index, segments } = problem;
  const own = index.level[segment];
  const nearX = clamp(x, segments[segment].x0, segments[segment].x1);
  const found: number[] = [];
  for (let level = Math.max(0, own - reach); level <= Math.min(index.levels - 1, own + reach); level++) {
    const middle = level === own ? segment : index.segmentAt(level, nearX);
    const last = Math.min(index.levelStart[level + 1] - 1, middle + reach);
    for (let other = Math.max(index.levelStart[level], middle - reach); other <= last; other++)
      found.push(other);
  }
  return found;
}

/**
 * The best move or exchange that passes the excess of `before` into `segment`, if its rank is below `toBeat`.
 * The first link of a chain may pass just a part.
 */
function bestLink(
  occupancy: Occupancy,
  before: Link,
  segment: number,
  x: number,
  effort: Effort,
  toBeat: number,
): Link | undefined {
  const { problem } = occupancy;
  const from = before.segment;
  const [source, target] = [problem.segments[from], problem.segments[segment]];
  const needed = before.before ? before.excess : 1;
  const sitePrice = problem.rowHeight * target.row.siteWidth;
  const excessPrice = effort.frugal ? 1e6 * sitePrice : sitePrice;
  const detour = (item: number, now: number, then: number): number =>
    Math.max(0, problem.distance(item, then) - problem.distance(item, now));

  const seam = clamp(clamp(x, source.x0, source.x1), target.x0, target.x1);
  const returns = occupancy.near(segment, seam, effort.choice);
  returns.push(-1);
  let best: Link | undefined;
  for (const sent of occupancy.near(from, seam, effort.choice)) {
    const frees = problem.sites(sent, from);
    const takes = problem.sites(sent, segment);
    if (sent === before.returned || frees < needed || takes > target.sites) continue;
    const sending = before.cost + detour(sent, from, segment) + (problem.rowHeight / 4) ** 2;
    for (const returned of returns) {
      const relief = returned < 0 ? frees : frees - problem.sites(returned, from);
      if (relief < needed) continue;
      const excess = takes - (returned < 0 ? 0 : problem.sites(returned, segment)) - problem.room[segment];
      const charge = excessPrice * Math.max(0, excess);
      let cost = sending + 2 * sitePrice * Math.max(0, before.excess - relief);
      if (cost + charge >= toBeat) continue;
      if (returned >= 0) cost += detour(returned, segment, from);
      if (cost + charge >= toBeat) continue;
      toBeat = cost + charge;
      best = { segment, before, sent, returned, excess, cost, rank: toBeat };
    }
  }
  return best;
}
