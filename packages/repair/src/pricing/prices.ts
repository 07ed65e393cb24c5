import { lookUp, TRANSITIONS } from '@cellwright/model';
import type { LookupTable, Transition } from '@cellwright/model';
import type { Arc } from '../cell-type.js';
import type { Multipliers } from './multipliers.js';
import type { Gate, Survey } from './survey.js';

/** How an output answers a load, for one of its transitions. */
export interface Response {
  /** The mean over its arcs, by their shares. */
  readonly delay: number;
  readonly slew: number;
  readonly arrival: number;
}

/** Nanoseconds. Slopes are measured over this much more slew. */
const NUDGE = 1e-3;

/** About how much of a change in slew comes out as delay in the next gate. */
export const SLEW_TO_DELAY = 0.25;

/**
 * What a nanosecond of delay and of slew costs at each pin, in square microns. The multipliers flow back from the
 * endpoints, so a local change can be priced without timing the paths through it.
 */
export class Prices {
  /** By 2 × pin + transition. A driver has the sum of its sinks'. */
  readonly delay: Float64Array;
  readonly slew: Float64Array;
  /** The area of the smallest gate: the yardstick for costs that must outweigh, or merely break ties. */
  readonly unit: number;
  private readonly shares: Float64Array;

  constructor(
    readonly survey: Survey,
    readonly multipliers: Multipliers,
  ) {
    const { bench, gates } = survey;
    this.unit = bench.catalogue.usable.find(({ outputs }) => outputs.length > 0)?.area ?? 1;
    this.delay = new Float64Array(survey.slew.length);
    this.slew = new Float64Array(survey.slew.length);
    this.shares = this.delay.map((_, at) => multipliers.share(at >> 1, at & 1));
    for (const [pin, weight] of multipliers.endpoints())
      if (bench.editor.has('pin', pin)) this.seed(pin, weight);
    for (let at = gates.length - 1; at >= 0; at--) {
      for (const slot of gates[at].type.outputs)
        if (gates[at].pins[slot] >= 0) this.passBack(gates[at], slot);
    }
  }

  /** `gate` need not be what the cell is now: this is how a size or an order of pins is tried. */
  respond({ type, pins }: Gate, slot: number, transition: Transition, load: number): Response {
    const { slew: slews, arrival: arrivals } = this.survey;
    let shares = 0;
    let weighted = 0;
    let slew = 0;
    let arrival = -Infinity;
    for (const arc of type.pins[slot].ways[transition]) {
      if (pins[arc.from] < 0) continue;
      const at = 2 * pins[arc.from] + arc.input;
      const delay = lookUp(arc.delay, slews[at], load);
      shares += this.shares[at];
      weighted += this.shares[at] * delay;
      slew = Math.max(slew, lookUp(arc.slew, slews[at], load));
      arrival = Math.max(arrival, (arc.launches ? 0 : arrivals[at]) + delay);
    }
    return { delay: shares > 0 ? weighted / shares : 0, slew, arrival };
  }

  /** The price of delay at a pin, for both transitions. */
  urgency(pin: number): number {
    return this.delay[2 * pin] + this.delay[2 * pin + 1];
  }

  /** The cost of an output's answer. */
  costOf(pin: number, transition: Transition, { delay, slew }: Response): number {
    return this.delay[2 * pin + transition] * delay + this.slew[2 * pin + transition] * slew;
  }

  /** For going over a limit: more than any gain in time could make up for. */
  penalty(value: number, limit: number): number {
    return value > limit
      ? (1e3 * this.unit + this.multipliers.worth * this.multipliers.period) *
          Math.min(1e3, value / limit - 0.9)
      : 0;
  }

  private seed(pin: number, weight: number): void {
    const both = this.shares[2 * pin] + this.shares[2 * pin + 1];
    for (let at = 2 * pin; at < 2 * pin + 2; at++) {
      this.delay[at] = (weight * this.shares[at]) / both;
      this.slew[at] = this.survey.bench.isPort(pin) ? 0 : SLEW_TO_DELAY * this.delay[at];
    }
  }

  private passBack({ type, pins }: Gate, slot: number): void {
    const { bench, slew: slews, load: loads } = this.survey;
    const net = bench.netOf(pins[slot]);
    const sinks = bench.sinksOf(net);
    for (const transition of TRANSITIONS) {
      const own = 2 * pins[slot] + transition;
      for (const sink of sinks) {
        this.delay[own] += this.delay[2 * sink + transition];
        this.slew[own] += this.slew[2 * sink + transition];
      }
      const load = loads[2 * net + transition];
      const arcs = type.pins[slot].ways[transition].filter((arc) => pins[arc.from] >= 0 && !arc.launches);
      const inputOf = (arc: Arc): number => 2 * pins[arc.from] + arc.input;
      const slope = (table: LookupTable, slew: number): number =>
        Math.max(0, lookUp(table, slew + NUDGE, load) - lookUp(table, slew, load)) / NUDGE;
      const shares = arcs.reduce((sum, arc) => sum + this.shares[inputOf(arc)], 0);
      let slowest: Arc | undefined;
      let most = -Infinity;
      for (const arc of arcs) {
        const at = inputOf(arc);
        const flow = (this.delay[own] * this.shares[at]) / shares;
        this.delay[at] += flow;
        this.slew[at] += flow * slope(arc.delay, slews[at]);
        const slew = lookUp(arc.slew, slews[at], load);
        if (slew > most) slowest = arc;
        most = Math.max(most, slew);
      }
      if (slowest)
        this.slew[inputOf(slowest)] += this.slew[own] * slope(slowest.slew, slews[inputOf(slowest)]);
    }
  }
}

/**
 * How far a change overdraws a slack. One that is negative may lose `tolerance`, and one that is positive may
 * fall to minus that. Prices lag behind the timing, and this keeps a cheap path from overshooting.
 */
export function overdraft(slack: number, loss: number, tolerance: number): number {
  return Math.max(0, loss - tolerance - Math.max(0, slack)) || 0;
}
