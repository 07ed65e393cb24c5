import type { BinnedCells, Rippler } from '@cellwright/bins';
import type { ForceGrid } from './force-grid.js';

/** The share of a block's cells that may leave it before the forces are found anew. */
const MOST_MOVED = 0.1;

/** The procedures of FD-Mongrel (figures 7 and 10 of the paper). */
export class Spreader {
  constructor(
    private readonly cells: BinnedCells,
    private readonly blocks: ForceGrid,
    private readonly rippler: Rippler,
    private readonly threshold: number,
  ) {}

  /** How far blocks are above the threshold, in all. */
  congestion(): number {
    return this.blocks.bins.reduce(
      (sum, _, block) => sum + (Math.max(0, this.blocks.density(block) - this.threshold) || 0),
      0,
    );
  }

  /** Finds the forces. Then each congested block, the worst first, sends cells their way once and is locked. */
  followForces(): void {
    const { blocks, threshold } = this;
    const targets = blocks.targets();
    const density = targets.map((_, block) => blocks.density(block));
    const locked = new Uint8Array(targets.length);
    const congested = new Set([...density.keys()].filter((block) => density[block] > threshold));
    while (congested.size > 0) {
      let source = -1;
      for (const block of congested) if (source < 0 || density[block] > density[source]) source = block;
      const target = targets[source];
      let quota = Math.ceil(MOST_MOVED * blocks.population(source));
      while (
        quota-- > 0 &&
        density[source] > Math.max(density[target], threshold) &&
        this.moveCells(source, target)
      ) {
        density[source] = blocks.density(source);
        density[target] = blocks.density(target);
      }
      locked[source] = 1;
      congested.delete(source);
      if (!locked[target] && density[target] > threshold) congested.add(target);
    }
  }

  /** Moves cells inside each block that has a congested fine bin. */
  evenOutBlocks(): void {
    const { blocks } = this;
    blocks.bins.forEach((bins, block) => {
      const congested = (bin: number): boolean => this.cells.bins.leeway(bin, 1) < 0;
      for (let quota = blocks.population(block); quota > 0 && bins.some(congested); quota--) {
        if (!this.moveCells(block, block)) break;
      }
    });
  }

  /** One ripple from the densest fine bin of a block to the sparsest of another, until a bin has room to spare. */
  private moveCells(source: number, target: number): boolean {
    const { bins, grid } = this.cells;
    const absorbs = (bin: number): boolean => bins.load[bin] < this.threshold * grid.capacity[bin];
    return this.rippler.ripple(
      this.blocks.extremeBin(source, 1),
      this.blocks.extremeBin(target, -1),
      absorbs,
    );
  }
}
