import type { Optimizer } from '@cellwright/analytic';
import type { StageContext } from '@cellwright/kernel';
import { clamp } from '@cellwright/model';
import type { Options } from './options.js';
import { phasesOf } from './phases.js';
import type { Phase } from './phases.js';
import { begin } from './start.js';
import type { Start } from './start.js';
import type { System } from './system.js';
import { Watchdog } from './watchdog.js';
import type { Saved } from './watchdog.js';

const MAX_RETRIES = 2;
/** The nets' trees are found anew after this many steps. */
const STEPS_PER_TREE = 10;

export interface Descent extends Omit<Options, 'start'> {
  readonly start: Start;
  /** Spreading only lengthens the wires, so the descent is given up at the end of a phase that is past this HPWL. */
  readonly toBeat?: number;
  /** For a sketch, whose pins are not yet where their trees could be found. */
  readonly rough?: boolean;
}

/** Called after each step, with the share of the descent that is done. */
type Reporter = (share: number) => void;

/** The main loop of ePlace: take a step, raise the density penalty, sharpen the wirelength, until cells have parted. */
export class Spreader {
  retries = 0;
  now: Saved;
  private iterations = 0;
  private readonly optimizer: Optimizer;
  private readonly phases: Phase[];

  constructor(
    private readonly system: System,
    private readonly descent: Descent,
    private readonly context: Pick<StageContext, 'random' | 'proceed'>,
  ) {
    this.phases = phasesOf(descent);
    system.setResolution(this.phases[0].bins);
    this.optimizer = system.openOptimizer();
    this.now = begin(system, this.optimizer, descent.start, context.random);
  }

  async run(report: Reporter): Promise<void> {
    const { toBeat = Infinity } = this.descent;
    for (const [index, phase] of this.phases.entries()) {
      const { position, weights } = this.now;
      this.system.setResolution(phase.bins);
      if (this.followsTrees(phase)) this.system.followTrees(position);
      this.resumeFrom(position, weights);
      const ended = await this.descend(phase, (share) => report((index + share) / this.phases.length));
      if (!ended || this.now.measure.hpwl > toBeat) return;
    }
  }

  /** Steps until the phase's overflow is reached, or cannot be. Returns false if the steps or the time ran out. */
  private async descend(phase: Phase, report: Reporter): Promise<boolean> {
    const { optimizer, descent, context } = this;
    const { schedule } = this.system.parts;
    let watchdog: Watchdog | undefined;
    for (let steps = 0; steps < phase.minSteps || this.now.measure.overflow > phase.until; steps++) {
      if (this.iterations === descent.maxIterations || !(await context.proceed())) return false;
      if (steps >= phase.minSteps) watchdog ??= new Watchdog(this.now);
      const retreed = this.followsTrees(phase) && steps % STEPS_PER_TREE === STEPS_PER_TREE - 1;
      if (retreed) this.system.followTrees(this.now.position);
      if (this.steer() || retreed) this.now = { ...this.now, measure: optimizer.refresh(this.now.weights) };
      const measure = optimizer.step(this.now.weights);
      const growth = descent.growth ** (0.5 ** this.retries);
      const penalty = schedule.penaltyAfter({
        weights: this.now.weights,
        before: this.now.measure,
        after: measure,
        growth,
      });
      const weights = { gamma: schedule.gammaAt(measure.overflow), penalty };
      this.now = { position: optimizer.position, weights, measure };
      this.iterations++;

      const verdict = watchdog?.observe(this.now) ?? 'fine';
      if (watchdog && verdict !== 'fine') {
        this.resumeFrom(watchdog.best.position, watchdog.best.weights);
        if (verdict === 'stalled' || this.retries === MAX_RETRIES) break;
        this.retries++;
        optimizer.calm();
      }
      report(clamp((1 - measure.overflow) / (1 - phase.until) || 0, 0, 1));
    }
    return true;
  }

  /** Lets the hook add forces and weigh nets. Returns whether the objective has changed. */
  private steer(): boolean {
    const { system, now } = this;
    const steering = system.parts.hook?.({
      index: this.iterations,
      overflow: now.measure.overflow,
      placement: () => system.placementAt(now.position),
    });
    if (steering) system.steer(steering, now.position);
    return steering !== undefined;
  }

  /** While cells are still in clumps, their trees say nothing of those that they will have. */
  private followsTrees(phase: Phase): boolean {
    return this.system.trees && !this.descent.rough && phase.parted;
  }

  private resumeFrom(position: Float32Array, weights: Saved['weights']): void {
    const measure = this.optimizer.restart(position, weights);
    this.now = { position: this.optimizer.position, weights, measure };
  }
}
