import type { Optimizer } from '@cellwright/analytic';
import type { StageContext } from '@cellwright/kernel';
import { clamp } from '@cellwright/model';
import type { Options } from './options.js';
import { phasesOf } from './phases.js';
import type { Phase } from './phases.js';
import { begin } from './start.js';
import type { Start } from './start.js';
import type { Steered, System } from './system.js';
import { Watchdog } from './watchdog.js';
import type { Saved } from './watchdog.js';

const MAX_RETRIES = 2;
/** Below this overflow a cloud has begun to unfold, and it is beaten once its wires are so many times too long. */
const UNFOLDING = 0.85;
const BEATEN = 1.5;
/** The nets' trees are found anew after this many steps. */
const STEPS_PER_TREE = 10;

export interface Descent extends Omit<Options, 'start'> {
  readonly start: Start;
  /** An earlier attempt's HPWL after its first phase. A cloud whose wires grow past it gives up. */
  readonly toBeat?: number;
  /** For a sketch, whose pins are not yet where their trees could be found. */
  readonly rough?: boolean;
}

/** Called after each step, with the share of the descent that is done. */
type Reporter = (share: number) => void;

/** A descent between two phases: all that it takes to go on with another `System` of the same making. */
export interface Pause {
  readonly now: Saved;
  readonly phase: number;
  readonly iterations: number;
  readonly steered: Steered;
}

/** The main loop of ePlace: take a step, raise the density penalty, sharpen the wirelength, until cells have parted. */
export class Spreader {
  retries = 0;
  now: Saved;
  readonly phases: Phase[];
  private phase: number;
  private iterations: number;
  private shortest = Infinity;
  private readonly optimizer: Optimizer;

  constructor(
    private readonly system: System,
    private readonly descent: Descent,
    private readonly context: Pick<StageContext, 'random' | 'proceed'>,
    pause?: Pause,
  ) {
    this.phases = phasesOf(descent);
    this.phase = pause?.phase ?? 0;
    this.iterations = pause?.iterations ?? 0;
    if (pause) system.steerAs(pause.steered, pause.now.position);
    else system.setResolution(this.phases[0].bins);
    this.optimizer = system.openOptimizer();
    this.now = pause?.now ?? begin(system, this.optimizer, descent, context.random);
  }

  /** Goes through the phases before `end`, unless the steps or the time run out, or it is beaten. */
  async run(report: Reporter, end = this.phases.length): Promise<void> {
    for (; this.phase < end; this.phase++) {
      const phase = this.phases[this.phase];
      const { position, weights } = this.now;
      if (this.phase > 0) this.system.setResolution(phase.bins);
      if (this.followsTrees(phase)) this.system.followTrees(position);
      this.resumeFrom(position, weights);
      const ended = await this.descend(phase, (share) => report((this.phase + share) / this.phases.length));
      if (!ended) this.phase = this.phases.length;
    }
  }

  pause(): Pause {
    const { now, phase, iterations } = this;
    return {
      now: { ...now, position: now.position.slice() },
      phase,
      iterations,
      steered: this.system.steered,
    };
  }

  /** Steps until the phase's overflow is reached, or cannot be. Returns false if the descent is over before that. */
  private async descend(phase: Phase, report: Reporter): Promise<boolean> {
    const { optimizer, descent, context } = this;
    const { schedule } = this.system.parts;
    let watchdog: Watchdog | undefined;
    for (let steps = 0; steps < phase.minSteps || this.now.measure.overflow > phase.until; steps++) {
      if (this.iterations === descent.maxIterations || !(await context.proceed())) return false;
      if (this.isBeaten()) return false;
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

  /** Pads can shorten a cloud's wires for a long while, so these count only once they have begun to grow. */
  private isBeaten(): boolean {
    const { toBeat = Infinity } = this.descent;
    const { hpwl, overflow } = this.now.measure;
    this.shortest = Math.min(this.shortest, hpwl);
    return this.phase === 0 && overflow < UNFOLDING && hpwl > BEATEN * Math.max(toBeat, this.shortest);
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
