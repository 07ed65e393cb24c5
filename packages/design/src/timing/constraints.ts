import type { RiseFall, TimingArc, Transition } from './library.js';

/** The name of the artifact that holds `TimingConstraints`. */
export const TIMING_CONSTRAINTS = 'timing-constraints';

/** A pin of a cell, by its index in the master. Without one it is a port, or every pin of the cell. */
export interface Terminal {
  readonly cell: number;
  readonly masterPin?: number;
}

export interface ClockDefinition {
  readonly name: string;
  readonly period: number;
  /** When it rises and falls. */
  readonly waveform: RiseFall<number>;
  /** Empty for a virtual clock. */
  readonly sources: readonly Terminal[];
  readonly uncertainty: number;
  /** From the clock's origin to its source, and from there to the registers. */
  readonly sourceLatency: number;
  readonly networkLatency: number;
  readonly slew: RiseFall<number>;
}

/** The time that a signal spends outside the design. */
export interface PortDelay {
  /** Index into `clocks`, or -1. */
  readonly clock: number;
  readonly clockEdge: Transition;
  readonly transition: Transition;
  readonly delay: number;
}

/** What drives an input from outside: the arcs of a library cell, or a slew behind a resistance. */
export type PortDriver =
  | { readonly arcs: readonly TimingArc[]; readonly inputSlew: RiseFall<number> }
  | { readonly slew: number; readonly resistance: number };

export interface PortConstraints {
  readonly inputDelays: readonly PortDelay[];
  readonly outputDelays: readonly PortDelay[];
  readonly load: RiseFall<number>;
  readonly driver: RiseFall<PortDriver | undefined>;
}

/** A path meets this if it meets any of the clocks or terminals. */
export interface PathPoints {
  readonly clocks: readonly number[];
  readonly terminals: readonly Terminal[];
  readonly transition?: Transition;
}

export type PathRule =
  | { readonly kind: 'false' }
  | { readonly kind: 'max-delay'; readonly delay: number }
  | { readonly kind: 'multicycle'; readonly cycles: number; readonly of: 'launch' | 'capture' };

export interface PathException {
  readonly rule: PathRule;
  readonly from?: PathPoints;
  /** In the order in which a path meets them. */
  readonly through: readonly PathPoints[];
  readonly to?: PathPoints;
  /** Only for paths that end in this transition. */
  readonly arriving?: Transition;
}

/** What setup analysis needs, in nanoseconds, picofarads and kilohms. */
export interface TimingConstraints {
  readonly clocks: readonly ClockDefinition[];
  /** Between two clocks, in place of the capturing clock's own. The last that fits counts. */
  readonly uncertainties: readonly { readonly from: number; readonly to: number; readonly value: number }[];
  /** How long before a clock's pulse the enable of an AND or OR gate that it passes must settle. */
  readonly gatingSetup: RiseFall<number>;
  /** By cell index. */
  readonly ports: ReadonlyMap<number, PortConstraints>;
  readonly exceptions: readonly PathException[];
  /** Pins that are held at a value. */
  readonly cases: readonly { readonly terminal: Terminal; readonly value: boolean }[];
  /** No path runs through these pins, or through these cells between the named pins. */
  readonly disabled: readonly { readonly terminal: Terminal; readonly from?: string; readonly to?: string }[];
}
