import type { Iterate } from '@cellwright/numeric';
import type { Measure, System } from './system.js';

/** The objective is smooth wirelength plus `penalty` times the field's energy. */
export interface Weights {
  /** The length over which the wirelength is smoothed. */
  readonly gamma: number;
  readonly penalty: number;
}

const MAX_BACKTRACKS = 3;
/** A step stands if it was not much longer than the curvature that it met allows. */
const STEP_TOLERANCE = 0.95;
/** A pin's curvature in the smooth wirelength is about this, over gamma. */
const PIN_CURVATURE = 0.5;
/** The objective changes at every step, so old momentum must fade. */
const MAX_MOMENTUM = 0.98;

/** Nesterov's accelerated gradient, with the step length predicted from the last two gradients. */
export class Optimizer {
  private current: Iterate;
  private next: Iterate;
  private stepLength = 0;
  /** Nesterov's a(k), from which the momentum grows. */
  private age = 1;
  private maxMomentum = MAX_MOMENTUM;

  constructor(private readonly system: System) {
    this.current = system.vectors.newIterate();
    this.next = system.vectors.newIterate();
  }

  /** The point that the last measure was taken at. */
  get position(): Float32Array {
    return this.current.lookahead;
  }

  /** Starts afresh from `position`, with no momentum. */
  restart(position: Float32Array, weights: Weights): Measure {
    this.next.solution.set(position);
    this.next.lookahead.set(position);
    const { measure } = this.probe(weights);
    this.accept();
    // The first step is a feeler, which moves no node by more than a fraction of a bin.
    const steepest = this.current.gradient.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0);
    this.stepLength = steepest > 0 ? (0.1 * this.system.binSize) / steepest : 1;
    this.age = 1;
    return measure;
  }

  /** Takes the gradient at the present point again, after the objective has changed, and keeps the momentum. */
  refresh(weights: Weights): Measure {
    this.accept();
    const { measure } = this.probe(weights);
    this.accept();
    return measure;
  }

  /** Damps the steps from now on, after too much momentum has thrown the cells about. */
  calm(): void {
    this.maxMomentum **= 4;
  }

  step(weights: Weights): Measure {
    const age = (1 + Math.sqrt(4 * this.age ** 2 + 1)) / 2;
    const momentum = Math.min(this.maxMomentum, (this.age - 1) / age);
    for (let backtracks = 0; ; backtracks++) {
      const step = this.stepLength;
      this.system.vectors.advance(this.current, this.next, { step, momentum });
      const { measure, safeStep } = this.probe(weights);
      if (safeStep > 0 && safeStep < Infinity) this.stepLength = safeStep;
      if (this.stepLength < STEP_TOLERANCE * step && backtracks < MAX_BACKTRACKS) continue;
      this.accept();
      this.age = age;
      return measure;
    }
  }

  private probe({ gamma, penalty }: Weights): { measure: Measure; safeStep: number } {
    const { wires, vectors, push, charge } = this.system;
    const measure = this.system.evaluate(this.next.lookahead, gamma);
    const slopes = {
      pull: wires.gradient,
      pins: wires.pinWeight,
      stiffness: PIN_CURVATURE / gamma,
      push,
      charge,
      penalty,
    };
    return { measure, safeStep: vectors.precondition(this.current, this.next, slopes) };
  }

  private accept(): void {
    [this.current, this.next] = [this.next, this.current];
  }
}
