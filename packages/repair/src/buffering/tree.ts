import { RectilinearTree } from '@cellwright/graph';
import { lookUp, TRANSITIONS } from '@cellwright/model';
import type { PinLimits, Point, RiseFall, Transition, WireFigure } from '@cellwright/model';
import type { CellType } from '../cell-type.js';
import { SLEW_TO_DELAY } from '../pricing/prices.js';
import type { Prices, Response } from '../pricing/prices.js';
import { distance } from '../workbench.js';

/** A pin at which a buffer tree ends. */
export interface Sink extends Point {
  readonly pin: number;
  /** Whether it wants the inverse of the root's signal. */
  readonly inverted: boolean;
  /** Whether it must stay on the root's net. */
  readonly pinned: boolean;
  readonly capacitance: RiseFall<number>;
  readonly fanout: number;
  readonly slewLimit: number;
}

/** A driver at a point, and the net that it drives. All but the root of a tree are repeaters. */
export interface Branch extends Point {
  readonly type?: CellType;
  /** Of a repeater that exists. */
  readonly cell?: number;
  readonly sinks: readonly Sink[];
  readonly children: readonly Branch[];
}

/** What is needed to price the trees of one signal. Wire figures are for each design unit. */
export interface TreeProblem {
  readonly prices: Prices;
  readonly root: Point;
  readonly respond: (transition: Transition, load: number) => Response;
  readonly rootLimits: PinLimits;
  /** What the constraints ask of every pin, as far as the root tells. */
  readonly commonLimits: PinLimits;
  readonly wire: WireFigure;
  /** In square microns for each design unit. */
  readonly wirePrice: number;
  readonly slewPerTimeConstant: number;
}

export interface Appraisal {
  /** With `penalty`, which is for broken limits. */
  cost: number;
  penalty: number;
  /** Of all its nets. */
  load: number;
  /** By sink and transition: when its signal comes, with its slew counted as delay. */
  readonly times: Map<Sink, number[]>;
}

const steiner = new RectilinearTree();

/** Prices a tree with the library's tables and the Elmore delays of Steiner trees. */
export function appraise(problem: TreeProblem, tree: Branch): Appraisal {
  const { prices, commonLimits } = problem;
  const { goals } = prices.survey;
  const result: Appraisal = { cost: 0, penalty: 0, load: 0, times: new Map() };
  const queue = [{ branch: tree, arrival: [0, 0], slew: [0, 0] }];
  for (const { branch, arrival, slew } of queue) {
    const { type, sinks, children } = branch;
    const inputs = children.map(({ type: own }) => own?.pins[own.inputs[0]]);
    const loads = [...sinks, ...inputs].map((pin) => pin?.capacitance ?? ([0, 0] as const));
    const wire = layWire(problem.wire, [branch, ...sinks, ...children], loads);
    const output = type?.pins[type.outputs[0]];
    const limits = output
      ? {
          slew: Math.min(commonLimits.slew, goals.limitShare * (output.maxSlew ?? Infinity)),
          capacitance: Math.min(
            commonLimits.capacitance,
            goals.limitShare * (output.maxCapacitance ?? Infinity),
          ),
          fanout: Math.min(commonLimits.fanout, output.maxFanout ?? Infinity),
        }
      : problem.rootLimits;
    const fanout = sinks.reduce((sum, sink) => sum + sink.fanout, children.length);
    result.load += wire.load[0];
    result.cost += (type?.area ?? 0) + problem.wirePrice * wire.length;
    result.penalty += prices.penalty(fanout, limits.fanout) + prices.penalty(wire.reach, goals.maxReach);
    const next = children.map((child) => ({ branch: child, arrival: [0, 0], slew: [0, 0] }));
    for (const transition of TRANSITIONS) {
      const load = wire.load[transition];
      const [arc] = output?.ways[transition] ?? [];
      const own = arc
        ? {
            delay: arrival[arc.input] + lookUp(arc.delay, slew[arc.input], load),
            slew: lookUp(arc.slew, slew[arc.input], load),
          }
        : problem.respond(transition, load);
      let strain = own.slew / limits.slew;
      wire.delays.forEach((delay, at) => {
        const time = own.delay + delay;
        const degraded = Math.sqrt(own.slew ** 2 + (problem.slewPerTimeConstant * delay) ** 2);
        const sink: Sink | undefined = sinks[at];
        strain = Math.max(strain, degraded / (sink?.slewLimit ?? limits.slew));
        if (!sink) {
          next[at - sinks.length].arrival[transition] = time;
          next[at - sinks.length].slew[transition] = degraded;
          return;
        }
        const index = 2 * sink.pin + transition;
        result.cost += prices.delay[index] * time + prices.slew[index] * degraded;
        result.times.set(sink, [...(result.times.get(sink) ?? []), time + SLEW_TO_DELAY * degraded]);
      });
      result.penalty += prices.penalty(strain, 1) + prices.penalty(load, limits.capacitance);
    }
    queue.push(...next);
  }
  result.cost += result.penalty;
  return result;
}

/** The first point drives, and `loads` are those of the others. */
function layWire(
  { resistance, capacitance }: WireFigure,
  points: readonly Point[],
  loads: readonly RiseFall<number>[],
): { length: number; reach: number; load: number[]; delays: number[] } {
  const length = steiner.steiner(
    points.map(({ x }) => x),
    points.map(({ y }) => y),
    points.length,
  );
  const { nodeCount, order, parent, x, y } = steiner;
  const edge = (node: number): number =>
    distance({ x: x[node], y: y[node] }, { x: x[parent[node]], y: y[parent[node]] });
  const below = Array.from({ length: nodeCount }, (_, node) => loads[node - 1]?.[0] ?? 0);
  for (let at = nodeCount - 1; at > 0; at--)
    below[parent[order[at]]] += below[order[at]] + capacitance * edge(order[at]);
  const delays = below.map(() => 0);
  const reaches = below.map(() => 0);
  let reach = 0;
  for (let at = 1; at < nodeCount; at++) {
    const node = order[at];
    const own = edge(node);
    delays[node] = delays[parent[node]] + resistance * own * (below[node] + (capacitance * own) / 2);
    reaches[node] = reaches[parent[node]] + own;
    reach = Math.max(reach, reaches[node]);
  }
  const load = TRANSITIONS.map((transition) =>
    loads.reduce((sum, own) => sum + own[transition], capacitance * length),
  );
  return { length, reach, load, delays: delays.slice(1, points.length) };
}
