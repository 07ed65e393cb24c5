import type { Terminal } from './constraints.js';
import type { Transition } from './library.js';

/** Setup checks go by the late signals and hold checks by the early ones. Each has its clock from the other side. */
export const LATE = 0;
export const EARLY = 1;
export type Side = typeof LATE | typeof EARLY;
export const SIDES: readonly Side[] = [LATE, EARLY];

export type SettingKind =
  /** Of a clock. The transition is the clock's own, except for a slew, where it is that of the register's pin. */
  | 'source-latency'
  | 'network-latency'
  | 'clock-slew'
  /** Margins of checks: the late side is setup, and the early side hold. */
  | 'uncertainty'
  | 'gating-margin'
  | 'max-borrow'
  /** Factors. */
  | 'cell-derate'
  | 'wire-derate'
  | 'check-derate'
  | 'max-slew'
  | 'max-capacitance'
  | 'max-fanout'
  /** The capacitance that stands in for a net's wire. */
  | 'wire-load'
  /** The `Sense` in which clocks pass a pin. */
  | 'clock-sense'
  /** 1 or 0. */
  | 'no-gating-check'
  | 'dont-touch'
  | 'dont-use';

/**
 * A number that the constraints give to a part of the design. A field that is absent does not narrow it. Of those
 * that fit, one for a pin beats one for a cell or a net, then a master, a clock and the design; then the last wins.
 */
export interface Setting {
  readonly kind: SettingKind;
  readonly value: number;
  readonly terminal?: Terminal;
  readonly net?: number;
  /** The name of a library cell. */
  readonly master?: string;
  /** Index into `clocks`. */
  readonly clock?: number;
  readonly side?: Side;
  readonly transition?: Transition;
  readonly path?: 'clock' | 'data';
}
