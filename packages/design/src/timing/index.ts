export { TIMING_CONSTRAINTS } from './constraints.js';
export type { ClockDefinition, ClockDerivation, ClockUncertainty, HoldConstraints } from './constraints.js';
export type { HoldRule, PathException, PathPoints, PathRule, PortConstraints } from './constraints.js';
export type { PortDelay, PortDriver, Terminal, TimingConstraints } from './constraints.js';
export { FALL, RISE, TIMING_LIBRARY, TRANSITIONS } from './library.js';
export type { DelayModel, RiseFall, Thresholds, TimingArc, TimingCell, TimingCheck } from './library.js';
export type { TimingCorner, TimingLibrary, TimingPin, Transition } from './library.js';
export { logicSense, logicValue, Sense } from './logic.js';
export type { KnownPins, Logic } from './logic.js';
export { masterPinName, pinName } from './names.js';
export { constantTable, lookUp } from './table.js';
export type { LookupTable } from './table.js';
export { wireLoadLength } from './wire-load.js';
export type { WireLoad } from './wire-load.js';
export { CONSTRAINTS } from './follow.js';
export { PARASITICS, totalCapacitance, WIRE_FIGURES } from './parasitics.js';
export type { Coupling, Parasitics, RcTree, WireFigure, WireFigures } from './parasitics.js';
export { canSignOff, CHECK_KINDS, PROPAGATED_CLOCKS } from './sign-off.js';
export type {
  CheckKind,
  ClockArrival,
  ClockSink,
  EndpointSlack,
  LimitViolation,
  PinLimits,
  SignalPath,
  SignOffEngine,
  SignOffOptions,
  SignOffTimer,
  SlackSummary,
} from './sign-off.js';
export type { Timer, TimingEndpoint, TimingEngine, TimingPath, TimingSummary, WireTree } from './timer.js';
export { EARLY, LATE, SIDES } from './settings.js';
export type { Setting, SettingKind, Side } from './settings.js';
