import { ChargedNodes, netlistOf } from '@cellwright/analytic';
import type { Measure, Optimizer, Setup, Steering, Weights } from '@cellwright/analytic';
import { splitNets, withTreeWeights } from '@cellwright/graph';
import { CellwrightError, ExitCode } from '@cellwright/kernel';
import type { Design } from '@cellwright/model';
import { DescentVectors } from '@cellwright/numeric';
import type { Slopes, Team } from '@cellwright/numeric';
import { openWires } from './parts.js';
import type { Parts, Wires } from './parts.js';

/** A pin's curvature in the smooth wirelength is about this, over gamma. */
const PIN_CURVATURE = 0.5;

/** What the hook has asked for so far: the design with its weights, and its force on each node. */
export interface Steered {
  readonly weighted: Design;
  readonly extra?: Float32Array;
}

/** Cells and fillers as charged nodes: pulled together by their nets, and pushed apart by their field. */
export class System extends ChargedNodes {
  wires: Wires;
  readonly vectors: DescentVectors;
  /** Where the team's memory for the present wires begins, if it may be taken back. */
  private wireMemory?: number;
  private followsTrees = false;
  private weighted: Design;
  private extra?: Float32Array;
  /** Takes a point from an optimizer that keeps its own outside the team's memory. */
  private readonly probe: Float32Array;

  /** With `trees`, the nets are measured as Steiner trees: by an estimate at first, and as such after `followTrees`. */
  constructor(
    private readonly memory: Team,
    private readonly given: Setup,
    readonly parts: Parts,
    readonly trees = false,
  ) {
    super(memory, { ...given, model: parts.density });
    this.weighted = given.design;
    this.wires = this.wiresOf(trees ? withTreeWeights(given.design) : given.design);
    this.vectors = new DescentVectors(memory, this.push.length);
    this.probe = memory.floats(this.push.length);
    this.release();
  }

  openOptimizer(): Optimizer {
    const { vectors } = this;
    const binSize = (): number => this.binSize;
    return this.parts.optimizer.open({
      vectors,
      low: vectors.low,
      high: vectors.high,
      get binSize() {
        return binSize();
      },
      slopesAt: (position, weights) => this.slopesAt(position, weights),
      gradientAt: (position, weights, gradient) => this.gradientAt(position, weights, gradient),
    });
  }

  override setResolution(binsPerCell: number): void {
    super.setResolution(binsPerCell);
    this.wireMemory = undefined;
  }

  /** Cuts the nets along the trees that they have at `position`. */
  followTrees(position: Float32Array): void {
    this.followsTrees = true;
    this.rewire(position);
  }

  steer({ netWeights, forces }: Steering, position: Float32Array): void {
    const { design } = this.given;
    if (netWeights) {
      const weight = design.nets.weight.map((own, net) => own * netWeights[net]);
      if (!weight.every((value) => value >= 0 && value < Infinity))
        throw badSteering('a weight of 0 or more for each net');
      this.weighted = { ...design, nets: { ...design.nets, weight } };
      this.rewire(position);
    }
    if (!forces) return;
    const extra = (this.extra ??= new Float32Array(this.push.length)).fill(0);
    this.nodes.ofCell.forEach((node, cell) => {
      if (node < 0) return;
      extra[2 * node] += forces.x[cell];
      extra[2 * node + 1] += forces.y[cell];
    });
    if (!extra.every(Number.isFinite)) throw badSteering('a finite force for each movable cell');
  }

  get steered(): Steered {
    return { weighted: this.weighted, extra: this.extra };
  }

  /** Takes over from a system of the same making. */
  steerAs({ weighted, extra }: Steered, position: Float32Array): void {
    this.extra = extra;
    if (weighted === this.weighted) return;
    this.weighted = weighted;
    this.rewire(position);
  }

  /** Computes both forces at `position`, which is in the team's memory. */
  private slopesAt(
    position: Float32Array,
    { gamma, penalty }: Weights,
  ): { measure: Measure; slopes: Slopes } {
    const { wires, push, charge, extra } = this;
    const overflow = this.repel(position);
    const hpwl = wires.evaluate(position, gamma);
    if (extra) for (let at = 0; at < extra.length; at++) wires.gradient[at] -= extra[at];
    const slopes = {
      pull: wires.gradient,
      pins: wires.pinWeight,
      stiffness: PIN_CURVATURE / gamma,
      push,
      charge,
      penalty,
    };
    return { measure: { hpwl, overflow }, slopes };
  }

  private gradientAt(position: Float32Array, weights: Weights, gradient: Float32Array): Measure {
    this.probe.set(position);
    const { measure, slopes } = this.slopesAt(this.probe, weights);
    const { pull, pins, stiffness, push, charge, penalty } = slopes;
    for (let at = 0; at < gradient.length; at++)
      gradient[at] =
        (pull[at] - penalty * push[at]) / Math.max(1e-30, stiffness * pins[at] + penalty * charge[at]);
    return measure;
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

  private rewire(position: Float32Array): void {
    const { weighted } = this;
    if (this.wireMemory !== undefined) this.memory.clear(this.wireMemory);
    this.wireMemory = this.memory.mark();
    if (this.followsTrees) this.wires = this.wiresOf(splitNets(weighted, this.placementAt(position)));
    else this.wires = this.wiresOf(this.trees ? withTreeWeights(weighted) : weighted);
  }

  private wiresOf(design: Design): Wires {
    return openWires(
      this.parts.wirelength,
      netlistOf(design, this.given.placement, this.nodes, this.frame),
      this.memory,
    );
  }

  private release(): void {
    this.vectors.low.set(this.low);
    this.vectors.high.set(this.high);
  }
}

function badSteering(wanted: string): CellwrightError {
  return new CellwrightError({
    code: 'broken-contract',
    message: `The descent-hook did not give ${wanted}.`,
    remedy: "Report this to the hook's author.",
    exitCode: ExitCode.NoLegalResult,
  });
}
