import { LATE } from '@cellwright/model';
import type { Side } from '@cellwright/model';
import { clockOf, pulseWidth, UNCLOCKED, windowBetween } from '../constraints/clock-edges.js';
import type { ClockEdge, Window } from '../constraints/clock-edges.js';
import { signOf } from '../constraints/settings.js';
import { ignoresLatency } from '../constraints/tags.js';
import type { Rule, Rules, Tags } from '../constraints/tags.js';
import type { Circuit } from '../graph/circuit.js';
import type { Vertex } from '../graph/vertex.js';
import type { Capture } from './captures.js';

/** Times are counted from the launching edge. */
export interface Deadline {
  /** When the data is due, but for the capture's `margin` and for common path pessimism. */
  readonly due: number;
  /** When the capturing edge leaves its clock. Undefined where a minimum or maximum delay takes its place. */
  readonly edge?: number;
}

/** When the late or the early paths are due. */
export class Deadlines {
  private readonly windows = new Map<number, Window>();

  constructor(
    private readonly circuit: Circuit,
    private readonly tags: Tags,
    private readonly side: Side,
  ) {}

  /** Undefined if the capture does not constrain the paths with that tag. */
  of(tag: number, vertex: Vertex, capture: Capture): Deadline | undefined {
    const { launch, bare, dead } = this.tags.all[tag];
    if (dead) return undefined;
    const rules = this.tags.rulesFor(tag, { edge: capture.edge, vertex, transition: capture.transition });
    const { rule } = rules;
    if (rule?.kind === 'false' || bare !== ignoresLatency(rule)) return undefined;
    const sign = signOf(this.side);
    const clocked = capture.edge !== UNCLOCKED;
    const latency = clocked ? capture.latency - sign * this.uncertainty(launch, capture) : 0;
    if (rule && 'delay' in rule) {
      // A delay to a port takes the place of the clock outside.
      return { due: rule.delay + (bare || capture.kind === 'outside' ? 0 : latency) - sign * capture.lead };
    }
    if (!clocked || launch === UNCLOCKED) return undefined;
    const edge = this.window(launch, capture) + this.cycles(launch, capture.edge, rules);
    return { due: edge + latency - sign * capture.lead, edge };
  }

  private window(launch: ClockEdge, { kind, edge }: Capture): number {
    const { clocks } = this.circuit.constraints;
    // A latch takes data in the pulse that closes next. A gate's enable is held to the end of the pulse that has begun.
    if (kind === 'latch') return this.between(launch, edge ^ 1).setup - pulseWidth(clocks, edge);
    if (this.side === LATE) return this.between(launch, edge).setup;
    if (kind === 'gate') return this.between(launch, edge ^ 1).hold + pulseWidth(clocks, edge ^ 1);
    return this.between(launch, edge).hold;
  }

  private between(launch: ClockEdge, capture: ClockEdge): Window {
    const { clocks } = this.circuit.constraints;
    const key = 2 * clocks.length * launch + capture;
    const window = this.windows.get(key) ?? windowBetween(clocks, launch, capture);
    this.windows.set(key, window);
    return window;
  }

  /** How far multicycles move the capturing edge. */
  private cycles(launch: ClockEdge, capture: ClockEdge, { rule, setup }: Rules): number {
    const { clocks } = this.circuit.constraints;
    const span = (given: Rule | undefined, less: number): number =>
      given?.kind === 'multicycle'
        ? (given.cycles - less) * clocks[clockOf(given.of === 'launch' ? launch : capture)].period
        : 0;
    return this.side === LATE ? span(rule, 1) : span(setup, 1) - span(rule, 0);
  }

  private uncertainty(launch: ClockEdge, { edge, point }: Capture): number {
    const { constraints, settings } = this.circuit;
    const { side } = this;
    const clock = clockOf(edge);
    const between = (side === LATE ? constraints : settings.hold).uncertainties.findLast(
      ({ from, to, fromEdge = launch & 1, toEdge = edge & 1 }) =>
        from === clockOf(launch) && to === clock && fromEdge === (launch & 1) && toEdge === (edge & 1),
    );
    return (
      between?.value ??
      point?.uncertainties[side] ??
      settings.find('uncertainty', { clock, side }) ??
      (side === LATE ? constraints.clocks[clock].uncertainty : 0)
    );
  }
}
