import type { RiseFall, TimingArc, Transition } from './library.js';
import type { Setting } from './settings.js';

/** The name of the artifact that holds `TimingConstraints`. */
export const TIMING_CONSTRAINTS = 'timing-constraints';

/** A pin of a cell, by its index in the master. Without one it is a port, or every pin of the cell. */
export interface Terminal {
  readonly cell: number;
  readonly masterPin?: number;
}

/** How a generated clock follows from another. Its period and its waveform are already worked out from this. */
export interface ClockDerivation {
  /** Index into `clocks`. */
  readonly master: number;
  readonly source: Terminal;
  readonly divideBy?: number;
  readonly multiplyBy?: number;
  /** In per cent. */
  readonly dutyCycle?: number;
  /** The master's edges, counted from 1, at which it rises, falls and rises again; and a time to add to each. */
  readonly edges?: readonly number[];
  readonly shifts?: readonly number[];
  readonly invert?: boolean;
  readonly combinational?: boolean;
}

/** The uncertainty is that of setup, and the latencies and slews are the late ones. `settings` may refine them. */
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
  /** Whether its network is timed, in place of `networkLatency` and `slew`. */
  readonly propagated?: boolean;
  readonly derivation?: ClockDerivation;
}

/** The time that a signal spends outside the design. */
export interface PortDelay {
  /** Index into `clocks`, or -1. */
  readonly clock: number;
  readonly clockEdge: Transition;
  readonly transition: Transition;
  readonly delay: number;
  /** Whether the delay already holds that latency of the clock. */
  readonly withSourceLatency?: boolean;
  readonly withNetworkLatency?: boolean;
}

/** What drives an input from outside: the arcs of a library cell, or a slew behind a resistance. */
export type PortDriver =
  | {
      readonly arcs: readonly TimingArc[];
      readonly inputSlew: RiseFall<number>;
      /** The library cell that the arcs are from, and its output. */
      readonly cell?: string;
      readonly pin?: string;
    }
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
  | { readonly kind: 'max-delay'; readonly delay: number; readonly ignoresLatency?: boolean }
  | { readonly kind: 'multicycle'; readonly cycles: number; readonly of: 'launch' | 'capture' };

/** A multicycle here takes that many cycles off the hold check that goes with the path's setup check. */
export type HoldRule =
  | Exclude<PathRule, { readonly kind: 'max-delay' }>
  | { readonly kind: 'min-delay'; readonly delay: number; readonly ignoresLatency?: boolean };

export interface PathException<Rule = PathRule> {
  readonly rule: Rule;
  readonly from?: PathPoints;
  /** In the order in which a path meets them. */
  readonly through: readonly PathPoints[];
  readonly to?: PathPoints;
  /** Only for paths that end in this transition. */
  readonly arriving?: Transition;
}

export interface ClockUncertainty {
  readonly from: number;
  readonly to: number;
  readonly value: number;
  /** Only between these edges of the two clocks. */
  readonly fromEdge?: Transition;
  readonly toEdge?: Transition;
}

/** What hold checks have in place of the fields of `TimingConstraints` with the same names. */
export interface HoldConstraints {
  readonly uncertainties: readonly ClockUncertainty[];
  readonly ports: ReadonlyMap<number, PortConstraints>;
  readonly exceptions: readonly PathException<HoldRule>[];
}

/** In nanoseconds, picofarads and kilohms. Where setup and hold differ, a field is for setup. */
export interface TimingConstraints {
  readonly clocks: readonly ClockDefinition[];
  /** Between two clocks, in place of the capturing clock's own. The last that fits counts. */
  readonly uncertainties: readonly ClockUncertainty[];
  /** How long before a clock's pulse the enable of an AND or OR gate that it passes must settle. */
  readonly gatingSetup: RiseFall<number>;
  /** By cell index. */
  readonly ports: ReadonlyMap<number, PortConstraints>;
  readonly exceptions: readonly PathException[];
  /** Pins that are held at a value. */
  readonly cases: readonly { readonly terminal: Terminal; readonly value: boolean }[];
  /** No path runs through these pins, or through these cells between the named pins. */
  readonly disabled: readonly { readonly terminal: Terminal; readonly from?: string; readonly to?: string }[];
  /** Without it, hold checks have the same ports and false paths as setup checks. */
  readonly hold?: HoldConstraints;
  readonly settings?: readonly Setting[];
}
