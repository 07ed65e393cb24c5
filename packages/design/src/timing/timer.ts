import type { Design } from '../design.js';
import type { Placement } from '../placement.js';

/** Times are in nanoseconds. */
export interface TimingSummary {
  /** The worst slack, of either sign; Infinity when nothing is constrained. */
  readonly wns: number;
  /** The sum of the endpoints' negative slacks, and of their squares. */
  readonly tns: number;
  readonly squares: number;
  readonly violating: number;
}

/** A constrained register input or output port, and the worst path to it. */
export interface TimingEndpoint {
  readonly pin: number;
  readonly slack: number;
  readonly arrival: number;
}

export interface TimingPath {
  readonly slack: number;
  /** From the start point, which is an input port or a register's output, to the endpoint. */
  readonly pins: readonly number[];
  /** For each of the pins. */
  readonly arrivals: readonly number[];
  readonly rising: readonly boolean[];
}

/** A net's wire as a tree. The first nodes are the net's pins, in order; the others are branch points. */
export interface WireTree {
  /** -1 for the root. */
  readonly parent: readonly number[];
  /** Of the wire from each node to its parent, in kilohms and picofarads. */
  readonly resistance: readonly number[];
  readonly capacitance: readonly number[];
}

/** The timing of one design, kept up to date as its cells move. */
export interface Timer {
  /** What a user should know of the analysis, such as loops that were broken. */
  readonly warnings: readonly string[];
  /** Times the design from scratch; without a placement, wires have no delay or load. */
  update(placement?: Placement): void;
  /** Retimes only what the move of `cells` affects. */
  move(placement: Placement, cells: ArrayLike<number>): void;
  /** Takes back the last `move`, then the one before it, and so on for at least 32 since the last `update`. */
  undo(): void;
  /** Cheap enough to follow every move. The queries below take a pass over the design or its endpoints. */
  summary(): TimingSummary;
  /** The worst slack through each net; Infinity for a net on no constrained path. */
  netSlacks(): Float64Array;
  /** The same for each pin. */
  pinSlacks(): Float64Array;
  /** For each net, about how much later its signal comes for each further design unit of wire. */
  netSensitivities(): Float64Array;
  /**
   * For each net, how much slack each further design unit of its wire costs, summed over `endpoints()` with these
   * weights. Paths within about `softness`, a time above zero, of an endpoint's worst share in its weight.
   */
  netGradients(weights: ArrayLike<number>, softness: number): Float64Array;
  /** In an order that does not depend on the placement. */
  endpoints(): TimingEndpoint[];
  /** The worst path to each of the `count` worst endpoints, worst first. */
  worstPaths(count: number): TimingPath[];
  /** The wire that the timer assumes for a net in this placement. */
  wire(placement: Placement, net: number): WireTree;
}

export interface TimingEngine {
  /** `artifacts` holds what the readers made of the timing library and the constraints. */
  open(design: Design, artifacts: Readonly<Record<string, unknown>>): Timer;
}
