import { TRANSITIONS } from '@cellwright/model';
import type { Point } from '@cellwright/model';
import type { Repeater } from '../repeater.js';
import { distance } from '../workbench.js';
import type { Fork } from './topology.js';
import type { Branch, Sink, TreeProblem } from './tree.js';

/** One way to buffer all that lies beyond a point, as seen from that point. */
interface Option {
  readonly load: number;
  readonly cost: number;
  /** Of the sinks and repeaters on the net that comes in: the price of slew, their fanout and their slew limit. */
  readonly slewPrice: number;
  readonly fanout: number;
  readonly slewLimit: number;
  /** To the farthest of them. */
  readonly reach: number;
  readonly wireDelay: number;
  readonly plan: Plan;
}

type Plan =
  | { readonly sink: Sink }
  | { readonly both: readonly [Plan, Plan] }
  | { readonly repeater: Repeater; readonly at: Point; readonly drives: Plan };

/** The options that want the root's signal, those that want its inverse, and the price of delay at that point. */
interface Front {
  readonly options: readonly (readonly Option[])[];
  readonly price: number;
}

/** The most options that are kept for each polarity, and the most places for repeaters on one edge. */
const KEPT = 6;
const MOST_STOPS = 64;

/**
 * Van Ginneken's dynamic program, with one priced cost in place of slack and area. From the sinks to the root it
 * keeps the options that no other beats in both load and cost.
 */
export class BufferSearch {
  constructor(
    private readonly problem: TreeProblem,
    private readonly repeaters: readonly Repeater[],
    private readonly urgency: (sink: Sink) => number,
    /** The distance between the places for repeaters along a wire. */
    private readonly pitch: number,
  ) {}

  /** The cheapest tree of that shape. `pinned` sinks join it at the root. */
  solve(shape: Fork, pinned: readonly Sink[]): Branch | undefined {
    const { prices, respond, rootLimits, root } = this.problem;
    const front = pinned.reduce((sum, sink) => this.join(sum, this.leaf(sink)), this.below(shape));
    let best: Option | undefined;
    let least = Infinity;
    for (const option of front.options[0]) {
      let cost =
        option.cost +
        prices.penalty(option.load, rootLimits.capacitance) +
        prices.penalty(option.fanout, rootLimits.fanout);
      for (const transition of TRANSITIONS) {
        const { delay, slew } = respond(transition, option.load);
        cost += (front.price * delay + option.slewPrice * slew) / 2;
        cost += prices.penalty(this.degraded(slew, option), Math.min(option.slewLimit, rootLimits.slew));
      }
      if (cost < least) best = option;
      least = Math.min(least, cost);
    }
    return best && branchOf(root, best.plan);
  }

  private below(fork: Fork): Front {
    const fronts = fork.children.map((child) => this.along(this.below(child), child, fork));
    if (fork.sink) fronts.push(this.leaf(fork.sink));
    return fronts.length === 1
      ? fronts[0]
      : this.buffered(
          fronts.reduce((a, b) => this.join(a, b)),
          fork,
        );
  }

  private leaf(sink: Sink): Front {
    const { slew } = this.problem.prices;
    const option = {
      load: Math.max(...sink.capacitance),
      cost: 0,
      slewPrice: slew[2 * sink.pin] + slew[2 * sink.pin + 1],
      fanout: sink.fanout,
      slewLimit: sink.slewLimit,
      reach: 0,
      wireDelay: 0,
      plan: { sink },
    };
    return { options: sink.inverted ? [[], [option]] : [[option], []], price: this.urgency(sink) };
  }

  /** Carries the options up an edge, with a place for a repeater every so often and at its top. */
  private along(start: Front, from: Point, to: Point): Front {
    const { wire, wirePrice } = this.problem;
    const stops = Math.min(MOST_STOPS, Math.ceil(distance(from, to) / this.pitch));
    const length = distance(from, to) / stops;
    // A lone sink gets a place beside it only if it is far away or needs an inverter.
    let front =
      stops > 1 || (stops === 0 && 'sink' in from && from.sink) || start.options[0].length === 0
        ? this.buffered(start, from)
        : start;
    for (let stop = 1; stop <= stops; stop++) {
      const options = front.options.map((list) =>
        list.map((option) => {
          const delay = wire.resistance * length * (option.load + (wire.capacitance * length) / 2);
          return {
            load: option.load + wire.capacitance * length,
            cost: option.cost + front.price * delay + wirePrice * length,
            slewPrice: option.slewPrice,
            fanout: option.fanout,
            slewLimit: option.slewLimit,
            reach: option.reach + length,
            wireDelay: option.wireDelay + delay,
            plan: option.plan,
          };
        }),
      );
      const at = {
        x: from.x + ((to.x - from.x) * stop) / stops,
        y: from.y + ((to.y - from.y) * stop) / stops,
      };
      front = this.buffered({ options, price: front.price }, at);
    }
    return front;
  }

  private join(a: Front, b: Front): Front {
    const options = a.options.map((list, polarity) => {
      const pairs: Option[] = [];
      for (const first of list) {
        for (const second of b.options[polarity]) {
          pairs.push({
            load: first.load + second.load,
            cost: first.cost + second.cost,
            slewPrice: first.slewPrice + second.slewPrice,
            fanout: first.fanout + second.fanout,
            slewLimit: Math.min(first.slewLimit, second.slewLimit),
            reach: Math.max(first.reach, second.reach),
            wireDelay: Math.max(first.wireDelay, second.wireDelay),
            plan: { both: [first.plan, second.plan] },
          });
        }
      }
      return this.prune(pairs);
    });
    return { options, price: a.price + b.price };
  }

  /** Adds, for each repeater and polarity, the best option that starts with that repeater. */
  private buffered({ options: front, price }: Front, at: Point): Front {
    const { prices, commonLimits } = this.problem;
    const { goals, bench } = prices.survey;
    const options = front.map((list) => this.withinLimits(list));
    const grown = options.map((list) => [...list]);
    for (const repeater of this.repeaters) {
      const maxLoad = Math.min(commonLimits.capacitance, goals.limitShare * repeater.maxLoad);
      const { maxSlew = Infinity } = repeater.type.pins[repeater.type.inputs[0]];
      const slewLimit = Math.min(commonLimits.slew, goals.limitShare * maxSlew);
      options.forEach((list, polarity) => {
        let best: Option | undefined;
        let least = Infinity;
        for (const option of list) {
          const slew = repeater.leastSlew + repeater.slewDrive * option.load;
          const delay =
            repeater.intrinsic - repeater.slewGain * bench.catalogue.usualSlew + repeater.drive * option.load;
          let cost = option.cost + repeater.type.area + price * delay + option.slewPrice * slew;
          cost +=
            prices.penalty(option.load, maxLoad) +
            prices.penalty(this.degraded(slew, option), SLEW_RESERVE * option.slewLimit);
          if (cost < least) best = option;
          least = Math.min(least, cost);
        }
        if (!best) return;
        grown[polarity ^ Number(repeater.inverts)].push({
          load: repeater.capacitance,
          cost: least,
          slewPrice: price * repeater.slewGain,
          fanout: 1,
          slewLimit,
          reach: 0,
          wireDelay: 0,
          plan: { repeater, at, drives: best.plan },
        });
      });
    }
    return { options: grown.map((list) => this.prune(list)), price };
  }

  private degraded(slew: number, { wireDelay }: Option): number {
    return Math.sqrt(slew ** 2 + (this.problem.slewPerTimeConstant * wireDelay) ** 2);
  }

  /** Those that keep the limits on fanout and length, or all if none does. */
  private withinLimits(options: readonly Option[]): Option[] {
    const { commonLimits, prices } = this.problem;
    const allowed = options.filter(
      ({ fanout, reach }) => fanout <= commonLimits.fanout && reach <= prices.survey.goals.maxReach,
    );
    return allowed.length > 0 ? allowed : [...options];
  }

  /** Keeps those that no lighter one beats. If too many are left, those nearest in load to a neighbour go. */
  private prune(options: Option[]): Option[] {
    const { bench } = this.problem.prices.survey;
    const sorted = this.withinLimits(options).sort((a, b) => a.load - b.load || a.cost - b.cost);
    const kept: Option[] = [];
    let least = Infinity;
    for (const option of sorted) {
      const cost = option.cost + option.slewPrice * bench.catalogue.usualSlew;
      if (cost < least) kept.push(option);
      least = Math.min(least, cost);
    }
    while (kept.length > KEPT) {
      const crowding = (at: number): number => kept[at + 1].load / kept[at - 1].load;
      let worst = 1;
      for (let at = 2; at < kept.length - 1; at++) if (crowding(at) < crowding(worst)) worst = at;
      kept.splice(worst, 1);
    }
    return kept;
  }
}

/** The straight lines take a repeater's input to be sharp, so they may use only this share of a slew limit. */
const SLEW_RESERVE = 0.9;

function branchOf({ x, y }: Point, plan: Plan, repeater?: Repeater): Branch {
  const sinks: Sink[] = [];
  const children: Branch[] = [];
  const parts = [plan];
  for (const part of parts) {
    if ('sink' in part) sinks.push(part.sink);
    else if ('both' in part) parts.push(...part.both);
    else children.push(branchOf(part.at, part.drives, part.repeater));
  }
  return { x, y, type: repeater?.type, sinks, children };
}
