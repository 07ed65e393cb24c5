import { mean, standardDeviation } from '../statistics.js';
import { isRange } from './space.js';
import type { Dimension, Point } from './space.js';

export interface Observation {
  readonly point: Point;
  readonly cost: number;
  /** How many runs the cost is the mean of. */
  readonly runs: number;
}

/** For each dimension, how far apart two points may be and still be alike; and last, the noise of one run. */
type Scales = readonly number[];

const USUAL_LENGTH = 0.8;
const USUAL_NOISE = 0.3;
/** The factors by which the fit tries to change each scale, sweep by sweep. */
const SWEEPS = [3, 3, 1.7];

/** A Gaussian process: what a point would cost, and how sure that is, from the points that were tried. */
export class Surrogate {
  /** The Cholesky factor of the covariances, row by row. */
  private readonly factor: number[][] = [];
  /** The standardised costs, through the inverse of that factor. */
  private readonly whitened: number[] = [];
  private readonly points: Point[] = [];

  private constructor(
    private readonly space: readonly Dimension[],
    private readonly scales: Scales,
    observations: readonly Observation[],
  ) {
    for (const observation of observations) this.observe(observation);
  }

  /** Chooses the scales under which the observations are likeliest. Its costs are in standard deviations. */
  static fit(space: readonly Dimension[], observations: readonly Observation[]): Surrogate {
    const costs = observations.map(({ cost }) => cost);
    const centre = mean(costs);
    const spread = standardDeviation(costs) || 1;
    const standard = observations.map((one) => ({ ...one, cost: (one.cost - centre) / spread }));
    const usual = [...space.map(() => USUAL_LENGTH), USUAL_NOISE];
    const surprise = (model: Surrogate): number =>
      model.misfit() + model.scales.reduce((sum, scale, at) => sum + Math.log(scale / usual[at]) ** 2 / 2, 0);
    let best = new Surrogate(space, usual, standard);
    for (const change of SWEEPS) {
      for (const at of usual.keys()) {
        const { scales } = best;
        for (const scale of [scales[at] * change, scales[at] / change]) {
          const other = new Surrogate(space, scales.with(at, scale), standard);
          if (surprise(other) < surprise(best)) best = other;
        }
      }
    }
    return best;
  }

  observe({ point, cost, runs }: Observation): void {
    const row = this.projection(point);
    const noise = this.scales[this.space.length] ** 2 / runs;
    const pivot = Math.sqrt(Math.max(1e-9, 1 + noise - dot(row, row)));
    this.whitened.push((cost - dot(row, this.whitened)) / pivot);
    this.factor.push([...row, pivot]);
    this.points.push(point);
  }

  predict(point: Point): { cost: number; doubt: number } {
    const row = this.projection(point);
    return { cost: dot(row, this.whitened), doubt: Math.sqrt(Math.max(0, 1 - dot(row, row))) };
  }

  /** The negative logarithm of the likelihood, but for a constant. */
  private misfit(): number {
    return this.factor.reduce((sum, row, at) => sum + Math.log(row[at]) + this.whitened[at] ** 2 / 2, 0);
  }

  /** The covariances of `point` with the tried ones, through the inverse of the factor. */
  private projection(point: Point): number[] {
    const solved: number[] = [];
    for (const [at, row] of this.factor.entries())
      solved.push((this.covariance(point, this.points[at]) - dot(solved, row)) / row[at]);
    return solved;
  }

  /** Matérn's, with smoothness 5/2. Any two choices are one unit apart. */
  private covariance(a: Point, b: Point): number {
    let squares = 0;
    for (let at = 0; at < a.length; at++) {
      const apart = isRange(this.space[at]) ? a[at] - b[at] : Number(a[at] !== b[at]);
      squares += (apart / this.scales[at]) ** 2;
    }
    const distance = Math.sqrt(5 * squares);
    return (1 + distance + distance ** 2 / 3) * Math.exp(-distance);
  }
}

/** Over the length of `a`. */
function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}
