export * from './constraints.js';
export * from './library.js';
export * from './logic.js';
export * from './names.js';
export * from './table.js';
export * from './wire-load.js';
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
export type * from './timer.js';
export { EARLY, LATE, SIDES } from './settings.js';
export type { Setting, SettingKind, Side } from './settings.js';
