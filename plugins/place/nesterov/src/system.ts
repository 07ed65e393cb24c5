import { ChargedNodes, netlistOf } from '@cellwright/analytic';
import type { Setup } from '@cellwright/analytic';
import { splitNets, withTreeWeights } from '@cellwright/graph';
import type { Design } from '@cellwright/model';
import { DescentVectors, SmoothWirelength } from '@cellwright/numeric';
import type { Team } from '@cellwright/numeric';

/** How good a point is. `hpwl` is in the placer's frame; `overflow` is a share of the cells' area. */
export interface Measure {
  readonly hpwl: number;
  readonly overflow: number;
}

/** Cells and fillers as charged nodes: pulled together by their nets, and pushed apart by their field. */
export class System extends ChargedNodes {
  wires: SmoothWirelength;
  readonly vectors: DescentVectors;
  /** Where the team's memory for the present trees begins. */
  private treeMemory?: number;

  /** With `trees`, the nets are measured as Steiner trees: by an estimate at first, and as such after `followTrees`. */
  constructor(
    private readonly memory: Team,
    private readonly given: Setup,
    readonly trees = false,
  ) {
    super(memory, given);
    this.wires = this.wiresOf(trees ? withTreeWeights(given.design) : given.design);
    this.vectors = new DescentVectors(memory, this.push.length);
    this.release();
  }

  override setResolution(binsPerCell: number): void {
    super.setResolution(binsPerCell);
    this.treeMemory = undefined;
  }

  /** Cuts the nets along the trees that they have at `position`. */
  followTrees(position: Float32Array): void {
    if (this.treeMemory !== undefined) this.memory.clear(this.treeMemory);
    this.treeMemory = this.memory.mark();
    this.wires = this.wiresOf(splitNets(this.given.design, this.placementAt(position)));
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

  private wiresOf(design: Design): SmoothWirelength {
    return new SmoothWirelength(this.memory, netlistOf(design, this.given.placement, this.nodes, this.frame));
  }

  private release(): void {
    this.vectors.low.set(this.low);
    this.vectors.high.set(this.high);
  }
}
