import { defineArtifact } from '../artifact.js';
import type { Artifacts } from '../artifact.js';
import type { NetlistEditor } from '../netlist/editor.js';
import type { TimingCell, Transition } from './library.js';
import type { RcTree, WireFigures } from './parasitics.js';

/** `setup` goes by the latest signals and includes recovery; `hold` goes by the earliest and includes removal. */
export type CheckKind = 'setup' | 'hold';
export const CHECK_KINDS: readonly CheckKind[] = ['setup', 'hold'];

/** A stage that builds clock trees sets this to true. From then on, every clock with a source is propagated. */
export const PROPAGATED_CLOCKS = defineArtifact<boolean>({ name: 'propagated-clocks' });

export interface SignOffOptions {
  /** By default a clock is propagated if the constraints or `PROPAGATED_CLOCKS` say so. */
  readonly clocks?: 'ideal' | 'propagated';
  /**
   * `extracted`, the default, takes a net's wire from `PARASITICS` while its pins are where they were, and
   * estimates the others from the placement. `estimated` estimates all of them, and `none` leaves wires out.
   */
  readonly wires?: 'extracted' | 'estimated' | 'none';
  /**
   * `effective`, the default, loads a gate with as much of its wire as it can charge in time. `lumped` loads it
   * with all of it, which is quicker and mostly within 2% of that.
   */
  readonly delays?: 'effective' | 'lumped';
  /** In place of the engine's options and of `WIRE_FIGURES`. */
  readonly figures?: WireFigures;
}

export interface SlackSummary {
  /** The worst slack, of either sign; Infinity when nothing is constrained. */
  readonly wns: number;
  /** The sum of the endpoints' negative slacks, and of their squares. */
  readonly tns: number;
  readonly squares: number;
  readonly violating: number;
}

export interface EndpointSlack {
  readonly pin: number;
  readonly slack: number;
  readonly arrival: number;
  /** Index into the timer's `corners`. */
  readonly corner: number;
}

export interface SignalPath {
  readonly slack: number;
  /** From an input port or a register's output to the endpoint. Drivers and the pins that they drive alternate. */
  readonly pins: readonly number[];
  /** For each of the pins. */
  readonly arrivals: readonly number[];
  readonly rising: readonly boolean[];
  readonly corner: number;
}

/** The tighter of the library's and the constraints'; Infinity where neither has one. */
export interface PinLimits {
  readonly slew: number;
  /** These two are for the pin that drives a net, and for an output port that has its own. */
  readonly capacitance: number;
  readonly fanout: number;
}

export interface LimitViolation {
  readonly kind: keyof PinLimits;
  readonly pin: number;
  readonly value: number;
  readonly limit: number;
}

/** A clock at a pin of its network. */
export interface ClockArrival {
  /** Index into the constraints' `clocks`. */
  readonly clock: number;
  /** Whether the pin rises when the clock falls. */
  readonly inverted: boolean;
  /** From the clock's edge to the pin's transition, by that transition. For a generated clock, from its master's. */
  readonly early: readonly [rise: number, fall: number];
  readonly late: readonly [rise: number, fall: number];
}

/** A pin of a register, a latch, a clock gate or a macro at which a clock launches or captures data. */
export interface ClockSink {
  readonly pin: number;
  readonly clock: number;
  /** The transition of the pin that acts, and its late latency. */
  readonly trigger: Transition;
  readonly latency: number;
}

/**
 * The timing of what a `NetlistEditor` holds. It follows every step, those of `rollBack` too, and retimes what they
 * affect when it is next asked, so several edits cost one update. Cells, nets and pins are the editor's indices.
 * Units are nanoseconds, picofarads and kilohms. An answer is the worst over all corners, and over rise and fall
 * unless a transition is named.
 */
export interface SignOffTimer {
  readonly warnings: readonly string[];
  /** What was left out and could make a slack too good. */
  readonly caveats: readonly string[];
  readonly corners: readonly string[];
  /** What estimated wires are made of. */
  readonly figures: WireFigures;

  /** Cheap enough to follow every edit. */
  summary(check: CheckKind): SlackSummary;
  /** The constrained ones, in the order of their pins. */
  endpoints(check: CheckKind): EndpointSlack[];
  /** The worst path to each of the `count` worst endpoints, worst first. */
  worstPaths(check: CheckKind, count: number): SignalPath[];
  /** The worst path to an endpoint, if it is a constrained one. */
  pathTo(check: CheckKind, pin: number): SignalPath | undefined;

  /**
   * The worst slack of the paths through a pin; Infinity if none is constrained. Away from endpoints it may be
   * a little off, since the share of the clock's path that is common to a path's two ends is the worst path's.
   */
  slack(check: CheckKind, pin: number, transition?: Transition): number;
  /** The latest arrival for `setup` and the earliest for `hold`; NaN if no path comes there but false ones. */
  arrival(check: CheckKind, pin: number, transition?: Transition): number;
  /** The time at which `arrival` would leave no slack. */
  required(check: CheckKind, pin: number, transition?: Transition): number;

  /** These take no more than the gates before the pin, so they are the cheapest to ask between edits. */
  slew(pin: number, transition?: Transition): number;
  /** From the net's driver to the pin. */
  wireDelay(pin: number): number;
  /** What the pin adds to its net's load. */
  pinCapacitance(pin: number): number;
  /** The capacitance of the net's wire and pins. */
  load(net: number, transition?: Transition): number;
  /** The sum of the fanout loads of the pins that it drives. */
  fanout(net: number): number;
  /** The wire that the net is timed with. */
  wire(net: number): RcTree;
  limits(pin: number): PinLimits;
  /** The slews of the nets of ideal clocks are not judged, nor are their loads. */
  limitViolations(): LimitViolation[];

  /** Empty unless a clock reaches the pin through wires and gates. An ideal clock has the constraints' latency. */
  clockArrivals(pin: number): ClockArrival[];
  clockSinks(): ClockSink[];
  /** The widest spread of latency among the sinks of one clock that act on the same edge of it. */
  skew(): number;

  /** What the library says of a master at the first corner, or at the one named. */
  timingCell(master: number, corner?: number): TimingCell | undefined;
  drives(pin: number): boolean;
  /** The value at which ties or case analysis hold the pin, if they do. */
  constant(pin: number): boolean | undefined;
  /** By the library or the constraints. A master that no library describes is never to be used either. */
  dontUse(master: number): boolean;
  dontTouch(part: 'cell' | 'net', index: number): boolean;
  /** Whether a constraint names the cell or a pin of it. It may then be resized, but must keep its place in the logic. */
  isNamed(cell: number): boolean;

  /** Stops following the editor. */
  close(): void;
}

/** What a `timing-engine` has if it can do more than follow moves. */
export interface SignOffEngine {
  /** `artifacts` are those of the design that the editor was opened on. */
  openSignOff(editor: NetlistEditor, artifacts: Artifacts, options?: SignOffOptions): SignOffTimer;
}

export function canSignOff<Engine extends object>(engine: Engine): engine is Engine & SignOffEngine {
  return 'openSignOff' in engine && typeof engine.openSignOff === 'function';
}
