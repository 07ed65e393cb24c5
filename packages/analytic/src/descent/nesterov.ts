import type { Iterate } from '@cellwright/numeric';
import type { Measure, Objective, Optimizer, Weights } from './parts.js';

const MAX_BACKTRACKS = 3;
/** A step stands if it was not much longer than the curvature that it met allows. */
const STEP_TOLERANCE = 0.6;
/** The objective changes at every step, so old momentum must fade. */
const MAX_MOMENTUM = 0.98;

/** Nesterov's accelerated gradient, with the step length predicted from the last two gradients. */
export class NesterovOptimizer implements Optimizer {
  private current: Iterate;
  private next: Iterate;
  private stepLength = 0;
  /** Nesterov's a(k), from which the momentum grows. */
  private age = 1;
  private maxMomentum = MAX_MOMENTUM;

  constructor(private readonly objective: Objective) {
    this.current = objective.vectors.newIterate();
    this.next = objective.vectors.newIterate();
  }

  get position(): Float32Array {
    return this.current.lookahead;
  }

  restart(position: Float32Array, weights: Weights): Measure {
    this.next.solution.set(position);
    this.next.lookahead.set(position);
    const { measure } = this.probe(weights);
    this.accept();
    // The first step is a feeler, which moves no node by more than a fraction of a bin.
    const steepest = this.current.gradient.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0);
    this.stepLength = steepest > 0 ? (0.1 * this.objective.binSize) / steepest : 1;
    this.age = 1;
    return measure;
  }

  refresh(weights: Weights): Measure {
    this.accept();
    const { measure } = this.probe(weights);
    this.accept();
    return measure;
  }

  calm(): void {
    this.maxMomentum **= 4;
  }

  step(weights: Weights): Measure {
    const age = (1 + Math.sqrt(4 * this.age ** 2 + 1)) / 2;
    const momentum = Math.min(this.maxMomentum, (this.age - 1) / age);
    for (let backtracks = 0; ; backtracks++) {
      const step = this.stepLength;
      this.objective.vectors.advance(this.current, this.next, { step, momentum });
      const { measure, safeStep } = this.probe(weights);
      if (safeStep > 0 && safeStep < Infinity) this.stepLength = safeStep;
      if (this.stepLength < STEP_TOLERANCE * step && backtracks < MAX_BACKTRACKS) continue;
      this.accept();
      this.age = age;
      return measure;
    }
  }

  private probe(weights: Weights): { measure: Measure; safeStep: number } {
    const { measure, slopes } = this.objective.slopesAt(this.next.lookahead, weights);
    return { measure, safeStep: this.objective.vectors.precondition(this.current, this.next, slopes) };
  }

  private accept(): void {
    [this.current, this.next] = [this.next, this.current];
  }
}
