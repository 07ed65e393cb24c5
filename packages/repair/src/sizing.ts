import { TRANSITIONS } from '@cellwright/model';
import type { Transition } from '@cellwright/model';
import type { CellType } from './cell-type.js';
import { driverLimits, slewLimit } from './pricing/limits.js';
import { overdraft, SLEW_TO_DELAY } from './pricing/prices.js';
import type { Prices } from './pricing/prices.js';
import type { Gate, Survey } from './pricing/survey.js';

export interface SizingRules {
  /** How much slack one change may overdraw, in nanoseconds. */
  readonly tolerance: number;
  readonly swapPins: boolean;
  /** Whether to leave alone the gates that break no limit. */
  readonly limitsOnly?: boolean;
}

/** A change must gain this share of the smallest gate's area, so that gates do not flutter. */
const LEAST_GAIN = 0.02;

/** One sweep from the inputs to the endpoints, in which each gate takes its cheapest size and order of pins. */
export function sizeGates(prices: Prices, rules: SizingRules): number {
  const sweep = new Sweep(prices, rules);
  return prices.survey.gates.filter((gate) => sweep.visit(gate)).length;
}

class Sweep {
  private readonly survey: Survey;
  /** By 2 × net + transition, for each further picofarad: the cost, and the delay of the net's driver. */
  private readonly loadPrice: Float64Array;
  private readonly drive: Float64Array;
  /** By net: the load at which its driver reaches a limit. */
  private readonly maxLoad: Float64Array;
  /** By 2 × pin + transition, for outputs: this model's arrival and slew before the sweep. */
  private readonly oldArrival: Float64Array;
  private readonly oldSlew: Float64Array;
  /** The last answers of `slewRoom`, which every trial of a gate asks for. */
  private readonly rooms = TRANSITIONS.map(() => ({ key: -1, room: 0 }));

  constructor(
    private readonly prices: Prices,
    private readonly rules: SizingRules,
  ) {
    const { survey } = prices;
    this.survey = survey;
    this.loadPrice = new Float64Array(survey.load.length);
    this.drive = new Float64Array(survey.load.length);
    this.maxLoad = new Float64Array(survey.driver.length).fill(Infinity);
    this.oldArrival = new Float64Array(survey.slew.length);
    this.oldSlew = new Float64Array(survey.slew.length);
    for (const gate of survey.gates) {
      this.forEachOutput(gate, (slot, pin, net, transition) => {
        const { arrival, slew } = prices.respond(gate, slot, transition, survey.load[2 * net + transition]);
        this.oldArrival[2 * pin + transition] = arrival;
        this.oldSlew[2 * pin + transition] = slew;
      });
    }
    survey.driver.forEach((pin, net) => pin >= 0 && survey.bench.isPort(pin) && this.pricePort(pin, net));
  }

  /** Returns whether the gate changed. */
  visit(gate: Gate): boolean {
    const { bench } = this.survey;
    let best = gate;
    const now = this.judge(gate, gate);
    if (!this.rules.limitsOnly || now.penalty > 0) {
      // A larger size cannot pay if its area alone is more than the gate costs now.
      const affordable = ({ area }: CellType): boolean => area <= Math.max(gate.type.area, now.cost);
      const sizes = bench.catalogue
        .familyOf(gate.type)
        .filter((type) => type !== gate.type && affordable(type));
      if (sizes.length > 0 && bench.mayResize(gate.cell))
        best = this.cheapest(
          gate,
          best,
          sizes.map((type) => ({ ...gate, type })),
        );
      const maySwap = this.rules.swapPins && this.matters(gate) && !gate.pins.includes(-1);
      if (maySwap && bench.mayRestructure(gate.cell)) {
        const { type } = best;
        const orders = bench.catalogue.swapsOf(type).map((swap) => swap.map((slot) => gate.pins[slot]));
        best = this.cheapest(
          gate,
          best,
          orders.map((pins) => ({ ...gate, type, pins })),
        );
      }
    }
    this.passOn(best, gate);
    if (best !== gate) this.adopt(gate, best);
    return best !== gate;
  }

  /** Whether a gate's delay costs enough for the order of its pins to count. */
  private matters({ type, pins }: Gate): boolean {
    const { prices, survey } = this;
    return (
      prices.urgency(pins[type.outputs[0]]) * survey.bench.catalogue.usualSlew > LEAST_GAIN * prices.unit
    );
  }

  private cheapest(now: Gate, start: Gate, trials: readonly Gate[]): Gate {
    const reference = this.judge(now, start);
    let best = start;
    let least = reference.cost - LEAST_GAIN * this.prices.unit;
    for (const trial of trials) {
      const { cost, penalty, slack } = this.judge(now, trial);
      if (cost >= least) continue;
      if (
        penalty >= reference.penalty &&
        overdraft(reference.slack, reference.slack - slack, this.rules.tolerance) > 0
      )
        continue;
      best = trial;
      least = cost;
    }
    return best;
  }

  /** The cost of a trial, the part of it that is for broken limits, and the worst slack that it leaves. */
  private judge(now: Gate, trial: Gate): { cost: number; penalty: number; slack: number } {
    const { prices, survey } = this;
    let cost = trial.type.area;
    let penalty = 0;
    let slack = Infinity;
    let critical = Infinity;
    let lag = 0;
    this.forEachLoadChange(now, trial, (pin, net, transition, change) => {
      const at = 2 * net + transition;
      cost += this.loadPrice[at] * change;
      penalty += prices.penalty(survey.load[at] + change, this.maxLoad[net]);
      if (survey.slack[2 * pin + transition] >= critical) return;
      critical = survey.slack[2 * pin + transition];
      lag = this.drive[at] * change;
    });
    this.forEachOutput(trial, (slot, pin, net, transition) => {
      const at = 2 * pin + transition;
      const load = survey.load[2 * net + transition];
      const response = prices.respond(trial, slot, transition, load);
      const limits = driverLimits(survey, pin, now.type.pins[slot], trial.type.pins[slot]);
      const slewChange = response.slew - this.oldSlew[at];
      cost += prices.costOf(pin, transition, response);
      penalty += prices.penalty(load, limits.capacitance);
      penalty += prices.penalty(response.slew, Math.min(limits.slew, this.slewRoom(pin, net, transition)));
      const later = response.arrival - this.oldArrival[at] || 0;
      slack = Math.min(slack, survey.slack[at] - later - lag - SLEW_TO_DELAY * slewChange);
    });
    return { cost: cost + penalty, penalty, slack };
  }

  /** The slew, in this model's terms, at which the first pin of the net reaches its limit. */
  private slewRoom(driver: number, net: number, transition: Transition): number {
    const { survey } = this;
    const key = 2 * driver + transition;
    if (this.rooms[transition].key !== key) {
      let spare = Infinity;
      for (const pin of survey.bench.editor.pinsOfNet(net))
        spare = Math.min(spare, slewLimit(survey, pin) - survey.slew[2 * pin + transition]);
      this.rooms[transition] = { key, room: Math.max(this.oldSlew[key] + spare, this.oldSlew[key] / 4) };
    }
    return this.rooms[transition].room;
  }

  /** Tells the gate's sinks of their new slews and arrivals, and of what their load now costs. */
  private passOn(gate: Gate, old: Gate): void {
    const { prices, survey } = this;
    this.forEachOutput(gate, (slot, pin, net, transition) => {
      const at = 2 * net + transition;
      const load = survey.load[at];
      const step = load / 8 + 1e-4;
      const response = prices.respond(gate, slot, transition, load);
      const heavier = prices.respond(gate, slot, transition, load + step);
      const slewDrive = Math.max(1e-9, (heavier.slew - response.slew) / step);
      this.loadPrice[at] =
        (prices.costOf(pin, transition, heavier) - prices.costOf(pin, transition, response)) / step;
      this.drive[at] = (heavier.delay - response.delay) / step + SLEW_TO_DELAY * slewDrive;
      const limits = driverLimits(survey, pin, old.type.pins[slot], gate.type.pins[slot]);
      const slewSpare = this.slewRoom(pin, net, transition) - response.slew;
      if (survey.driver[net] === pin)
        this.maxLoad[net] = Math.min(
          this.maxLoad[net],
          limits.capacitance,
          Math.max(load / 4, load + slewSpare / slewDrive),
        );
      const later = response.arrival - this.oldArrival[2 * pin + transition] || 0;
      const slewChange = response.slew - this.oldSlew[2 * pin + transition];
      for (const sink of survey.bench.editor.pinsOfNet(net)) {
        survey.arrival[2 * sink + transition] += later;
        survey.slew[2 * sink + transition] += slewChange;
      }
    });
  }

  private pricePort(pin: number, net: number): void {
    const { survey, prices } = this;
    const resistance = survey.portResistance(pin);
    this.maxLoad[net] = driverLimits(survey, pin).capacitance;
    for (const transition of TRANSITIONS) {
      this.drive[2 * net + transition] = resistance;
      for (const sink of survey.bench.sinksOf(net))
        this.loadPrice[2 * net + transition] += resistance * prices.delay[2 * sink + transition];
    }
  }

  private adopt(now: Gate, next: Gate): void {
    const { bench, load } = this.survey;
    this.forEachLoadChange(now, next, (_, net, transition, change) => (load[2 * net + transition] += change));
    if (next.type !== now.type) bench.resize(now.cell, next.type);
    next.pins.forEach((pin, slot) => {
      const partner = now.pins[slot];
      if (pin <= partner) return;
      const net = bench.netOf(pin);
      bench.editor.reconnect(pin, bench.netOf(partner));
      bench.editor.reconnect(partner, net);
      this.prices.multipliers.exchange(pin, partner);
    });
  }

  private forEachOutput(
    { type, pins }: Gate,
    visit: (slot: number, pin: number, net: number, transition: Transition) => void,
  ): void {
    for (const slot of type.outputs) {
      if (pins[slot] < 0) continue;
      const net = this.survey.bench.netOf(pins[slot]);
      for (const transition of TRANSITIONS) visit(slot, pins[slot], net, transition);
    }
  }

  private forEachLoadChange(
    now: Gate,
    trial: Gate,
    visit: (pin: number, net: number, transition: Transition, change: number) => void,
  ): void {
    for (const slot of trial.type.inputs) {
      const pin = trial.pins[slot];
      if (pin < 0) continue;
      const net = this.survey.bench.netOf(pin);
      const old = now.type.pins[now.pins.indexOf(pin)].capacitance;
      for (const transition of TRANSITIONS)
        visit(pin, net, transition, trial.type.pins[slot].capacitance[transition] - old[transition]);
    }
  }
}
