import type { Clusters } from './clusters.js';
import type { Gains, Move } from './gains.js';
import type { Regions, Unit } from './regions.js';

export interface Step {
  readonly unit: Unit;
  readonly to: Move;
}

export interface SearchLimits {
  /** The most steps in a chain. */
  readonly depth: number;
  /** How many regions the first unit tries. Each further step tries half as many, and as many clusters. */
  readonly breadth: number;
}

/**
 * Algorithm 3 of the paper: the unit goes to a region, a cluster there makes way, and so on. Returns the chain of most
 * predicted gain, which is empty if none gains more than `least`. Nothing has moved afterwards.
 */
export function bestChain(
  first: Unit,
  { regions, clusters, gains }: { regions: Regions; clusters: Clusters; gains: Gains },
  { depth, breadth }: SearchLimits,
  least: number,
): Step[] {
  const chain: Step[] = [];
  let [best, most] = [chain.slice(), least];

  function extend(unit: Unit, moves: readonly Move[], gained: number): void {
    for (const to of moves) {
      const undo = regions.move(unit, to);
      const total = gained + to.gain;
      chain.push({ unit, to });
      if (total > most) [best, most] = [chain.slice(), total];
      const regainable = gains.prices.overflow * regions.overflow(to.region);
      if (chain.length < depth && total + regainable > most) {
        for (const next of leavers(to.region)) extend(next.unit, next.moves, total);
      }
      chain.pop();
      undo();
    }
  }

  function leavers(region: number): { unit: Unit; moves: Move[] }[] {
    const count = Math.max(1, breadth >> chain.length);
    return [...clusters.within(region)]
      .map((cluster) => clusters.units[cluster])
      .filter(([cell]) => !chain.some(({ unit }) => unit.includes(cell)))
      .map((unit) => ({ unit, moves: gains.bestMoves(unit, count) }))
      .filter(({ moves }) => moves.length > 0)
      .sort((a, b) => b.moves[0].gain - a.moves[0].gain)
      .slice(0, count);
  }

  extend(first, gains.bestMoves(first, breadth), 0);
  return best;
}
