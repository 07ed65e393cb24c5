import { TRANSITIONS } from '@cellwright/model';
import { driverLimits, slewLimit } from '../pricing/limits.js';
import { overdraft } from '../pricing/prices.js';
import type { Prices } from '../pricing/prices.js';
import type { Survey } from '../pricing/survey.js';
import { worthUsing } from '../repeater.js';
import type { Repeater } from '../repeater.js';
import { presentTree, problemOf, replaceTree, rootNets, withDetours } from './netlist.js';
import { BufferSearch } from './search.js';
import { topologies } from './topology.js';
import { appraise } from './tree.js';
import type { Appraisal, Branch, Sink, TreeProblem } from './tree.js';

export interface BufferingRules {
  /** How much slack one change may overdraw, in nanoseconds. */
  readonly tolerance: number;
  /** Whether to leave alone the trees that break no limit. */
  readonly limitsOnly?: boolean;
  readonly slewPerTimeConstant: number;
  /** By driver, the cost at which its tree was last found to be the best. It is kept from sweep to sweep. */
  readonly settled: Map<number, number>;
  readonly proceed: () => Promise<boolean>;
}

/** A new tree must gain this share of the smallest gate's area. */
const LEAST_GAIN = 0.2;
/** A settled tree is searched again once its cost has changed by this share. */
const UNSETTLING = 0.1;
/** Repeaters may stand this many row heights apart along a wire. */
const PITCH = 15;
/** How often the search is run again, with more urgency for the sinks whose slack it overdrew. */
const RETRIES = 1;
/** A repeater is tried only on a tree that has this many times its input's load. */
const OVERSIZE = 4;
const NETS_PER_TURN = 256;

/** Builds each signal's tree of buffers and inverters anew, and keeps the cheaper. Returns how many changed. */
export async function rebuffer(prices: Prices, rules: BufferingRules): Promise<number> {
  const sweep = new Sweep(prices, rules);
  let changed = 0;
  for (const [at, net] of rootNets(prices.survey).entries()) {
    if (at % NETS_PER_TURN === 0 && !(await rules.proceed())) break;
    if (sweep.visit(net)) changed++;
  }
  return changed;
}

class Sweep {
  private readonly survey: Survey;
  private readonly repeaters: readonly Repeater[];
  /** Of a buffer, or of two inverters. */
  private readonly leastDelay: number;
  /** By sink: the slack that this sweep has used on the way there, so that no two trees use the same. */
  private readonly spent: Float64Array;

  constructor(
    private readonly prices: Prices,
    private readonly rules: BufferingRules,
  ) {
    this.survey = prices.survey;
    this.repeaters = worthUsing(this.survey.bench.catalogue.repeaters);
    this.leastDelay = Math.min(
      ...this.repeaters.map(({ intrinsic, inverts }) => (inverts ? 2 : 1) * intrinsic),
    );
    this.spent = new Float64Array(this.survey.slack.length / 2);
  }

  /** Returns whether the tree changed. */
  visit(net: number): boolean {
    const { survey, rules, spent } = this;
    const { bench } = survey;
    const driver = survey.driver[net];
    const before = this.spentBefore(net);
    const direct = bench.sinksOf(net);
    for (const pin of direct) spent[pin] = before;
    if (!bench.mayReconnect(driver) || this.repeaters.length === 0 || this.isFineBare(net, direct))
      return false;

    const tree = presentTree(survey, net);
    const estimated = problemOf(this.prices, net, rules.slewPerTimeConstant);
    const problem = bench.routed ? withDetours(estimated, net, tree) : estimated;
    const old = appraise(problem, tree);
    for (const { pin } of old.times.keys()) spent[pin] = before;
    const isSettled = Math.abs(old.cost / (rules.settled.get(driver) ?? NaN) - 1) < UNSETTLING;
    if (isSettled || (rules.limitsOnly && old.penalty === 0)) return false;
    const best = this.search(problem, old);
    rules.settled.set(driver, (best?.appraisal ?? old).cost);
    if (!best) return false;
    for (const sink of old.times.keys()) spent[sink.pin] += this.loss(sink, old, best.appraisal);
    replaceTree(bench, net, tree, best.tree);
    return true;
  }

  private search(problem: TreeProblem, old: Appraisal): { tree: Branch; appraisal: Appraisal } | undefined {
    const { prices, survey, spent } = this;
    const { bench, goals } = survey;
    const sinks = [...old.times.keys()];
    const free = sinks.filter(({ pinned }) => !pinned);
    const pinned = sinks.filter((sink) => sink.pinned);
    if (free.length === 0) return undefined;
    const urgencies = new Map(sinks.map((sink) => [sink, prices.urgency(sink.pin)]));
    const urgency = (sink: Sink): number => urgencies.get(sink) ?? 0;
    const slackOf = ({ pin }: Sink): number => survey.worstSlack(pin) - spent[pin];
    const search = new BufferSearch(
      problem,
      this.repeatersFor(old),
      urgency,
      Math.min(PITCH * bench.rowHeight, goals.maxReach / 3),
    );
    let best: { tree: Branch; appraisal: Appraisal } | undefined;
    let least = old.cost - LEAST_GAIN * prices.unit;
    for (let attempt = 0; attempt <= RETRIES; attempt++) {
      const short = new Set<Sink>();
      for (const shape of topologies(
        problem.root,
        free,
        urgency,
        (LEAST_GAIN * prices.unit) / bench.catalogue.usualSlew,
      )) {
        const tree = search.solve(shape, pinned);
        const appraisal = tree && appraise(problem, tree);
        if (!tree || !appraisal || appraisal.cost >= least) continue;
        const late = sinks.filter(
          (sink) => overdraft(slackOf(sink), this.loss(sink, old, appraisal), this.rules.tolerance) > 0,
        );
        for (const sink of late) short.add(sink);
        if (late.length > 0 && appraisal.penalty >= old.penalty) continue;
        best = { tree, appraisal };
        least = appraisal.cost;
      }
      if (short.size === 0) break;
      for (const sink of short) {
        const spare = Math.max(bench.catalogue.usualSlew, slackOf(sink));
        urgencies.set(sink, 3 * urgency(sink) + prices.unit / spare / Math.sqrt(short.size));
      }
    }
    return best;
  }

  /** The smallest of each polarity, and those that are small beside the load that they would take over. */
  private repeatersFor({ load }: Appraisal): Repeater[] {
    return this.repeaters.filter(
      (own, at, all) =>
        OVERSIZE * own.capacitance < load || all.findIndex(({ inverts }) => inverts === own.inverts) === at,
    );
  }

  /** How much of the sink's worst slack the second tree uses. */
  private loss(sink: Sink, old: Appraisal, next: Appraisal): number {
    const { survey } = this;
    const was = old.times.get(sink) ?? [];
    const is = next.times.get(sink) ?? was;
    const left = TRANSITIONS.map(
      (transition) => survey.slack[2 * sink.pin + transition] - is[transition] + was[transition],
    );
    return survey.worstSlack(sink.pin) - Math.min(...left) || 0;
  }

  /** What is spent at an input reaches the output, less the time by which that input was early. */
  private spentBefore(net: number): number {
    const { survey } = this;
    const gate = survey.gateOn(net);
    if (!gate || gate.type.timing.storage) return 0;
    const own = survey.worstSlack(survey.driver[net]);
    const inputs = gate.type.inputs.map((slot) => gate.pins[slot]).filter((pin) => pin >= 0);
    return Math.max(
      0,
      ...inputs.map((pin) => this.spent[pin] - Math.max(0, survey.worstSlack(pin) - own) || 0),
    );
  }

  /** Most nets have no repeater, keep their limits, and could not pay for one even if it took all their load. */
  private isFineBare(net: number, sinks: readonly number[]): boolean {
    const { prices, survey } = this;
    const { bench } = survey;
    const gate = survey.gateOn(net);
    if (!gate || survey.goals.maxReach < Infinity) return false;
    if (sinks.some((pin) => bench.typeOf(bench.cellOf(pin))?.inverts !== undefined)) return false;
    const driver = survey.driver[net];
    const slot = gate.pins.indexOf(driver);
    const limits = driverLimits(survey, driver, gate.type.pins[slot]);
    if (bench.timer.fanout(net) > limits.fanout) return false;
    let gain = 0;
    for (const transition of TRANSITIONS) {
      const load = survey.load[2 * net + transition];
      const loaded = prices.respond(gate, slot, transition, load);
      const idle = prices.respond(gate, slot, transition, 0);
      if (load > limits.capacitance || loaded.slew > limits.slew) return false;
      if (sinks.some((pin) => survey.slew[2 * pin + transition] > slewLimit(survey, pin))) return false;
      const ideal = { ...idle, slew: Math.min(idle.slew, bench.catalogue.usualSlew) };
      gain += prices.costOf(driver, transition, loaded) - prices.costOf(driver, transition, ideal);
      for (const pin of sinks) gain += prices.delay[2 * pin + transition] * bench.timer.wireDelay(pin);
    }
    return this.rules.limitsOnly === true || this.gainOfShielding(net, sinks, gain) < 2 * prices.unit;
  }

  /** At best, a buffer takes the wire and the least urgent sinks off the driver, and delays only those. */
  private gainOfShielding(net: number, sinks: readonly number[], gainIfIdle: number): number {
    const { prices, survey } = this;
    const { timer } = survey.bench;
    const load = survey.load[2 * net];
    let kept = sinks.reduce((sum, pin) => sum + timer.pinCapacitance(pin), 0);
    let loss = 0;
    let best = 0;
    for (const pin of sinks.toSorted((a, b) => prices.urgency(a) - prices.urgency(b))) {
      kept -= timer.pinCapacitance(pin);
      loss += prices.urgency(pin) * this.leastDelay;
      best = Math.max(best, gainIfIdle * (1 - (kept + this.repeaters[0].capacitance) / load) - loss);
    }
    return best;
  }
}
