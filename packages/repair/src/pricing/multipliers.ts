import { clamp, TRANSITIONS } from '@cellwright/model';
import type { Survey } from './survey.js';

/** The tuning of the subgradient method. Times are shares of the clock period. */
const STEPS = {
  /** An endpoint that is this late has its weight multiplied by e, were it not for `largest`. */
  endpoint: 0.04,
  /** An input that is this much earlier than the gate's latest has its share divided by e. */
  input: 0.08,
  /** The most that a logarithm changes in one step, and how much of it is kept from step to step. */
  largest: 0.7,
  memory: 0.9,
  /** Of the most that a weight can be: where it starts at no slack, the highest start, and how low it falls. */
  first: 0.06,
  boldest: 0.3,
  least: 1e-4,
};

/**
 * The Lagrange multipliers of the timing constraints: what a nanosecond is worth, in square microns, at each
 * endpoint, and how each gate shares the worth of its output among its inputs. They grow where slack is short.
 */
export class Multipliers {
  /** By pin, as shares of their greatest values: for the total slack, and for the worst. */
  private readonly total = new Map<number, number>();
  private readonly worst = new Map<number, number>();
  private worstShare?: number;
  /** By 2 × pin + transition. */
  private readonly logShares: number[] = [];

  /** `worth` is the most that the worst slack is worth, and also the most for the mean slack of the endpoints. */
  constructor(
    readonly period: number,
    readonly worth: number,
  ) {}

  /** Of an input or an endpoint, against the other inputs or the other transition. */
  share(pin: number, transition: number): number {
    return Math.exp(this.logShares[2 * pin + transition] ?? 0);
  }

  endpoints(): [pin: number, weight: number][] {
    return [...this.total].map(([pin, total]) => {
      const worst = (this.worstShare ?? 0) * (this.worst.get(pin) ?? 0);
      return [pin, this.worth * (total / this.total.size + worst)];
    });
  }

  /** The shares go with the signals when two pins exchange their nets. */
  exchange(a: number, b: number): void {
    const { logShares } = this;
    for (const transition of TRANSITIONS) {
      const held = logShares[2 * a + transition];
      logShares[2 * a + transition] = logShares[2 * b + transition];
      logShares[2 * b + transition] = held;
    }
  }

  update(survey: Survey): void {
    const endpoints = survey.bench.timer.endpoints('setup');
    const least = endpoints.reduce((low, { slack }) => Math.min(low, slack), Infinity);
    const grow = (weight: number | undefined, slack: number): number => {
      if (weight === undefined)
        return clamp(
          STEPS.first * Math.exp(-slack / (STEPS.endpoint * this.period)),
          STEPS.least,
          STEPS.boldest,
        );
      const step = clamp(-slack / (STEPS.endpoint * this.period), -STEPS.largest, STEPS.largest);
      return clamp(weight * Math.exp(step), slack < 0 ? STEPS.first : STEPS.least, 1);
    };
    let sum = 0;
    for (const { pin, slack } of endpoints) {
      const spare = slack - survey.goals.margin;
      this.total.set(pin, grow(this.total.get(pin), spare));
      const worst =
        (this.worst.get(pin) ?? 1) ** STEPS.memory * Math.exp(this.stepFor(slack - least, STEPS.endpoint));
      this.worst.set(pin, worst);
      sum += worst;
      this.updateShares(survey, [pin]);
    }
    for (const [pin, worst] of this.worst)
      this.worst.set(pin, Math.max(worst / sum, STEPS.least / endpoints.length));
    this.worstShare = grow(this.worstShare, least - survey.goals.margin);
    for (const { type, pins } of survey.gates) {
      const inputs = type.inputs.map((slot) => pins[slot]).filter((pin) => pin >= 0);
      if (!type.timing.storage) this.updateShares(survey, inputs);
    }
  }

  private stepFor(lead: number, scale: number): number {
    return -Math.min(3 * STEPS.largest, lead / (scale * this.period));
  }

  private updateShares({ slack }: Survey, pins: readonly number[]): void {
    let least = Infinity;
    for (const pin of pins) least = Math.min(least, slack[2 * pin], slack[2 * pin + 1]);
    if (least === Infinity) return;
    while (this.logShares.length < slack.length) this.logShares.push(0);
    for (const pin of pins) {
      for (let at = 2 * pin; at < 2 * pin + 2; at++)
        this.logShares[at] =
          STEPS.memory * (this.logShares[at] ?? 0) + this.stepFor(slack[at] - least, STEPS.input);
    }
  }
}
