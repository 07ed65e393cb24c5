import type { PinDirection } from '../library.js';
import type { Logic, Sense } from './logic.js';
import type { LookupTable } from './table.js';
import type { WireLoad } from './wire-load.js';

/** The name of the artifact that holds a `TimingLibrary`. */
export const TIMING_LIBRARY = 'timing-library';

export const RISE = 0;
export const FALL = 1;
export type Transition = typeof RISE | typeof FALL;
export const TRANSITIONS: readonly Transition[] = [RISE, FALL];

/** One value for each `Transition`. */
export type RiseFall<T> = readonly [rise: T, fall: T];

export interface DelayModel {
  readonly delay: LookupTable;
  readonly slew: LookupTable;
}

/** A way through a cell, to the pin that lists it. */
export interface TimingArc {
  readonly from: string;
  /** `launch` leads from a register's clock to its output, and `transparent` through an open latch. */
  readonly kind: 'logic' | 'launch' | 'transparent' | 'set-reset' | 'tristate';
  readonly sense: Sense;
  /** The one transition of `from` that sets it off, if only one does. */
  readonly trigger?: Transition;
  readonly when?: Logic;
  /** By the transition of the output. */
  readonly models: RiseFall<DelayModel | undefined>;
}

/** A setup, recovery, hold or removal time of the pin that lists it. */
export interface TimingCheck {
  readonly clock: string;
  readonly trigger: Transition;
  readonly when?: Logic;
  /** By the transition of the data. */
  readonly margins: RiseFall<LookupTable | undefined>;
}

export interface TimingPin {
  readonly direction: PinDirection;
  readonly capacitance: RiseFall<number>;
  /** For early signals, where the library gives a range. */
  readonly leastCapacitance?: RiseFall<number>;
  readonly function?: Logic;
  /** While this holds, the output floats. */
  readonly floatsWhen?: Logic;
  readonly arcs: readonly TimingArc[];
  /** Setup and recovery. */
  readonly checks: readonly TimingCheck[];
  /** Hold and removal. */
  readonly holds?: readonly TimingCheck[];
  /** The pin's own limits, or else the library's defaults. The last two are for outputs. */
  readonly maxSlew?: number;
  readonly maxCapacitance?: number;
  readonly maxFanout?: number;
  /** What an input counts towards its driver's `maxFanout`. */
  readonly fanoutLoad?: number;
  readonly isClock?: boolean;
}

export interface TimingCell {
  /** As the library gives it, which is mostly in square microns. */
  readonly area: number;
  readonly storage?: 'flip-flop' | 'latch';
  /** How its state follows its pins, as the library words it. Cells with equal texts store alike. */
  readonly stateRules?: string;
  /** The same in parts, for a cell with one `ff` or `latch` group: such as `IQ, IQN` and `next_state: D`. */
  readonly state?: {
    readonly group: string;
    readonly variables: readonly string[];
    readonly rules: Readonly<Record<string, string>>;
  };
  /** No repair may add an instance of it. */
  readonly dontUse?: boolean;
  /** No repair may resize or remove its instances. */
  readonly dontTouch?: boolean;
  /** Cells with one footprint are meant to stand in for each other. */
  readonly footprint?: string;
  /** In nanowatts. */
  readonly leakage?: number;
  /** Whether it is an integrated clock gate. */
  readonly gatesClock?: boolean;
  /** What the library says of its timing that was not read, such as `skew_rising checks`. */
  readonly unread?: readonly string[];
  /** By name. A bus has one for each bit. */
  readonly pins: ReadonlyMap<string, TimingPin>;
  /** The pins of each bus and bundle, from the left of its range to the right. Absent if it has none. */
  readonly buses?: ReadonlyMap<string, readonly string[]>;
}

/** The cells at one process, voltage and temperature. */
export interface TimingCorner {
  readonly name: string;
  readonly cells: ReadonlyMap<string, TimingCell>;
}

/** As shares of the swing: where slews are measured from and to, and where delays are. */
export interface Thresholds {
  readonly low: number;
  readonly middle: number;
  readonly high: number;
  /** The time from `low` to `high` is a table's slew times this. */
  readonly derate: number;
}

/** Times are in nanoseconds and capacitances in picofarads, whatever the files used. */
export interface TimingLibrary {
  readonly cells: ReadonlyMap<string, TimingCell>;
  /** The first file's units, in nanoseconds, picofarads and kilohms. Constraints are written in them. */
  readonly units: { readonly time: number; readonly capacitance: number; readonly resistance: number };
  /** The slew, as the library measures it, of a step through a resistor and a capacitor with RC = 1. */
  readonly slewPerTimeConstant: number;
  /** The first file's default. */
  readonly wireLoad?: WireLoad;
  readonly thresholds?: Thresholds;
  /** All of them, if there are several. Each has every cell, and the first has `cells`. */
  readonly corners?: readonly TimingCorner[];
}
