import { clamp } from '@cellwright/model';
import type { Measure, Objective, Optimizer, OptimizerModel, Weights } from './parts.js';

/** What a rule sees of one step. */
export interface Slope {
  /** To be moved in place. It is put back within its bounds afterwards. */
  readonly position: Float32Array;
  /** Each entry is divided by an estimate of its curvature, so it is about the way to the least cost. */
  readonly gradient: Float32Array;
  readonly weights: Weights;
  readonly binSize: number;
  /** 1 at first, and halved after each divergence: a factor for the step's length. */
  readonly boldness: number;
}

/** An optimizer that takes one gradient a step. `ruleFor` is called at each restart, with the vectors' length. */
export function steppingBy(ruleFor: (length: number) => (slope: Slope) => void): OptimizerModel {
  return { open: (objective) => new Stepper(objective, ruleFor) };
}

class Stepper implements Optimizer {
  readonly position: Float32Array;
  private readonly gradient: Float32Array;
  private rule?: (slope: Slope) => void;
  private boldness = 1;

  constructor(
    private readonly objective: Objective,
    private readonly ruleFor: (length: number) => (slope: Slope) => void,
  ) {
    this.position = new Float32Array(objective.low.length);
    this.gradient = new Float32Array(objective.low.length);
  }

  restart(position: Float32Array, weights: Weights): Measure {
    this.position.set(position);
    this.rule = this.ruleFor(position.length);
    return this.refresh(weights);
  }

  step(weights: Weights): Measure {
    const { position, gradient, boldness } = this;
    const { low, high, binSize } = this.objective;
    this.rule?.({ position, gradient, weights, binSize, boldness });
    for (let at = 0; at < position.length; at++) position[at] = clamp(position[at], low[at], high[at]);
    return this.refresh(weights);
  }

  refresh(weights: Weights): Measure {
    return this.objective.gradientAt(this.position, weights, this.gradient);
  }

  calm(): void {
    this.boldness /= 2;
  }
}
