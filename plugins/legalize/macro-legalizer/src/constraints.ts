import { forEachOverlap } from '@cellwright/model';
import type { Axis, Lattice, Pair } from './lattice.js';

/** Block `first` must end before block `second` begins, along one axis. */
export interface Constraint {
  readonly first: number;
  readonly second: number;
  readonly along: number;
  /** How often this pair has changed its relation. */
  readonly turns: number;
}

/** The earliest and the latest that each block can be along an axis. It fits if the first is not past the second. */
interface Range {
  readonly earliest: number[];
  readonly latest: number[];
}

/** A pair that has been turned this often is left alone, so that the search cannot go round in circles. */
const MAX_TURNS = 3;
/** Each turn looks at every edge. In a pile of macros that would take hours, so this many looks end the search. */
const MAX_WORK = 3e6;

/** The horizontal and the vertical constraint graph. Only pairs that have met have an edge. */
export class ConstraintGraphs {
  readonly constraints: Constraint[] = [];
  /** Edges follow the order of the blocks' centres on each axis, so neither graph has a cycle. */
  private readonly rank: Pair<number[]>;
  private work = 0;

  constructor(private readonly lattice: Lattice) {
    this.rank = [ranksOf(lattice.axes[0]), ranksOf(lattice.axes[1])];
  }

  /** Parts each pair that overlaps at `position`, along the axis where that is the shorter way. Returns how many. */
  addOverlaps(position: Pair<readonly number[]>): number {
    const { axes, macros } = this.lattice;
    const near = position.map((edges) => Float64Array.from(edges));
    const far = near.map((edges, along) => edges.map((edge, block) => edge + axes[along].size[block]));
    const known = this.constraints.length;
    forEachOverlap({ x0: near[0], y0: near[1], x1: far[0], y1: far[1] }, 0, (a, b) => {
      if (Math.min(a, b) >= macros.length) return true;
      const [beside, above] = [this.between(a, b, 0, 0), this.between(a, b, 1, 0)];
      this.constraints.push(this.push(beside) <= this.push(above) ? beside : above);
      return true;
    });
    return this.constraints.length - known;
  }

  /**
   * While a chain of blocks is longer than the room that it has, moves one of its edges to the other graph:
   * one that fits there if possible, and among those the cheapest. Returns whether both graphs then fit.
   */
  makeFit(): boolean {
    while ((this.work += this.constraints.length) < MAX_WORK) {
      const ranges = [this.rangesAlong(0), this.rangesAlong(1)];
      const overrun = ({ first, second, along }: Constraint): number => {
        const { size, step } = this.lattice.axes[along];
        return Math.max(0, ranges[along].earliest[first] + size[first] - ranges[along].latest[second]) * step;
      };
      const worst = this.constraints.reduce((most, constraint) => Math.max(most, overrun(constraint)), 0);
      if (worst === 0) return true;

      let best: { index: number; turned: Constraint; cost: number } | undefined;
      this.constraints.forEach((constraint, index) => {
        if (overrun(constraint) < worst || constraint.turns >= MAX_TURNS) return;
        const { first, second, along, turns } = constraint;
        const turned = this.between(first, second, 1 - along, turns + 1);
        const lighter = Math.min(...[first, second].map((block) => this.lattice.weight[block] ?? Infinity));
        const cost =
          lighter * (Math.max(0, this.push(turned)) + MISFIT * overrun(turned) + 1e-9) * (1 + turns);
        if (!best || cost < best.cost) best = { index, turned, cost };
      });
      if (!best) return false;
      this.constraints[best.index] = best.turned;
    }
    return false;
  }

  private between(a: number, b: number, along: number, turns: number): Constraint {
    const inOrder = this.rank[along][a] < this.rank[along][b];
    return { first: inOrder ? a : b, second: inOrder ? b : a, along, turns };
  }

  /** How far the constraint pushes its blocks apart from their targets, in design coordinates. */
  private push({ first, second, along }: Constraint): number {
    const { size, target, step } = this.lattice.axes[along];
    return (target[first] + size[first] - target[second]) * step;
  }

  /** Longest paths from both ends. */
  private rangesAlong(along: number): Range {
    const { size, low, high } = this.lattice.axes[along];
    const rank = this.rank[along];
    const edges = this.constraints
      .filter((edge) => edge.along === along)
      .sort((a, b) => rank[a.first] - rank[b.first]);
    const [earliest, latest] = [low.slice(), high.slice()];
    for (const { first, second } of edges)
      earliest[second] = Math.max(earliest[second], earliest[first] + size[first]);
    for (const { first, second } of edges.reverse())
      latest[first] = Math.min(latest[first], latest[second] - size[first]);
    return { earliest, latest };
  }
}

/** How much worse it is to overfill the other graph by some length than to push a block that far. */
const MISFIT = 20;

function ranksOf({ size, target }: Axis): number[] {
  const centre = (block: number): number => target[block] + size[block] / 2;
  const rank: number[] = [];
  const order = size.map((_, block) => block).sort((a, b) => centre(a) - centre(b) || a - b);
  order.forEach((block, place) => (rank[block] = place));
  return rank;
}
