// The parts of an analytic placer that can be swapped. Lengths are in sides of a typical cell. A vector holds (x, y)
// for each node, which is a cell, a cluster or a filler, and may have spare entries at its end.
import type { StageContext } from '@cellwright/kernel';
import type { Placement } from '@cellwright/model';
import type { DensitySetup, DescentVectors, Netlist, Slopes, Team } from '@cellwright/numeric';

/** The objective is smooth wirelength plus `penalty` times the cost of crowding. */
export interface Weights {
  /** The length over which the wirelength is smoothed. */
  readonly gamma: number;
  readonly penalty: number;
}

/** How good a point is. `overflow` is the share of the cells' area that lies above the target density. */
export interface Measure {
  readonly hpwl: number;
  readonly overflow: number;
}

/** The service `smooth-wirelength`. `netByNet` makes one from a formula for one net. */
export interface SmoothWirelengthModel {
  /** `team` is only for a model that has WebAssembly kernels. */
  open(netlist: Netlist, team: Team): SmoothWires;
}

export interface SmoothWires {
  /** Of the weighted smooth wirelength, after `evaluate`. */
  readonly gradient: Float32Array;
  /** Fills `gradient`, and returns the exact unweighted HPWL. */
  evaluate(position: Float32Array, gamma: number): number;
}

/** The service `density-model`. `fromPotential` makes one from a map of density to potential. */
export interface DensityModel {
  /** Called for each fence and the rest of the core, and again whenever the bins are refined. */
  open(setup: DensitySetup, team: Team): Repulsion;
}

export interface Repulsion {
  /** Writes the force on each of its nodes, and returns the cell area that lies above the target density. */
  evaluate(position: Float32Array, force: Float32Array): number;
}

/** What an optimizer descends on. */
export interface Objective {
  /** The bounds of each coordinate. They may change between steps. */
  readonly low: Float32Array;
  readonly high: Float32Array;
  readonly binSize: number;
  /** Fills `gradient`, with each entry divided by an estimate of its curvature. */
  gradientAt(position: Float32Array, weights: Weights, gradient: Float32Array): Measure;
  /** The same in WebAssembly, for a `position` that `vectors` made in `open`. */
  readonly vectors: DescentVectors;
  slopesAt(position: Float32Array, weights: Weights): { measure: Measure; slopes: Slopes };
}

/** The service `optimizer`. `steppingBy` makes one from a rule for one step. */
export interface OptimizerModel {
  open(objective: Objective): Optimizer;
}

export interface Optimizer {
  /** The point that the last measure was taken at. */
  readonly position: Float32Array;
  /** Starts afresh from `position`, with no momentum. */
  restart(position: Float32Array, weights: Weights): Measure;
  step(weights: Weights): Measure;
  /** Takes the gradient at the present point again, after the objective has changed, and keeps the momentum. */
  refresh(weights: Weights): Measure;
  /** Damps the steps from now on, after the descent has diverged. */
  calm(): void;
}

/** One step of the descent, as a schedule sees it. */
export interface Stride {
  readonly weights: Weights;
  readonly before: Measure;
  readonly after: Measure;
  /** The most that the placer's options let the penalty grow. It is lowered after a divergence. */
  readonly growth: number;
}

/** The service `penalty-schedule`. */
export interface PenaltySchedule {
  /** The smoothing length that suits an overflow. */
  gammaAt(overflow: number): number;
  /** The penalty for the next step. */
  penaltyAfter(stride: Stride): number;
}

/** The service `descent-hook`. */
export interface DescentHookModel {
  /** Called once for each use of the placer. */
  open(context: Pick<StageContext, 'design' | 'state' | 'emit'>): DescentHook | undefined;
}

/** Called before each step. What it leaves out stays as it last gave it. */
export type DescentHook = (iteration: Iteration) => Steering | undefined;

export interface Iteration {
  /** From 0 in each attempt. */
  readonly index: number;
  readonly overflow: number;
  /** Where the cells are, in the design's coordinates. It is made on demand. */
  readonly placement: () => Placement;
}

export interface Steering {
  /** By net, a factor on its weight in the design. New weights cost about as much as ten steps. */
  readonly netWeights?: ArrayLike<number>;
  /** By cell. A net of weight 1 pulls a pin at its edge with a force of 1. */
  readonly forces?: { readonly x: ArrayLike<number>; readonly y: ArrayLike<number> };
}
