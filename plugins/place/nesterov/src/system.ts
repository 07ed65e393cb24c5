import { ChargedNodes, netlistOf } from '@cellwright/analytic';
import type { Setup } from '@cellwright/analytic';
import { DescentVectors, SmoothWirelength } from '@cellwright/numeric';
import type { Team } from '@cellwright/numeric';

/** How good a point is. `hpwl` is in the placer's frame; `overflow` is a share of the cells' area. */
export interface Measure {
  readonly hpwl: number;
  readonly overflow: number;
}

/** Cells and fillers as charged nodes: pulled together by their nets, and pushed apart by their field. */
export class System extends ChargedNodes {
  readonly wires: SmoothWirelength;
  readonly vectors: DescentVectors;

  constructor(team: Team, setup: Setup) {
    super(team, setup);
    this.wires = new SmoothWirelength(team, netlistOf(setup.design, setup.placement, this.nodes, this.frame));
    this.vectors = new DescentVectors(team, this.push.length);
    this.release();
  }

  /** Computes both forces at `position`, with the wirelength smoothed over `gamma`. */
  evaluate(position: Float32Array, gamma: number): Measure {
    const overflow = this.repel(position);
    return { hpwl: this.wires.evaluate(position, gamma), overflow };
  }

  /** Runs `work` with the cells pinned at `position`, so that only fillers move. */
  holdingCells(position: Float32Array, work: () => void): void {
    for (const node of this.nodes.ofCell) {
      if (node < 0) continue;
      for (const at of [2 * node, 2 * node + 1]) this.vectors.low[at] = this.vectors.high[at] = position[at];
    }
    work();
    this.release();
  }

  private release(): void {
    this.vectors.low.set(this.low);
    this.vectors.high.set(this.high);
  }
}
