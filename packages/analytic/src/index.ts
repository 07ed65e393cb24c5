export * from './charged-nodes.js';
export * from './districts.js';
export * from './frame.js';
export * from './netlist.js';
export * from './force-directed.js';
export type { SpringWeights } from './force-system.js';
export * from './quadratic.js';
export { nearlyEmptyFences, windowsRound } from './windows.js';
export type { Window } from './windows.js';
export { grantedClaims } from './room.js';
export { fromPotential, type PotentialSolver } from './descent/from-potential.js';
export { netByNet, type NetSpan } from './descent/net-by-net.js';
export type {
  DensityModel,
  DescentHook,
  DescentHookModel,
  Iteration,
  Measure,
  Objective,
  Optimizer,
  OptimizerModel,
  PenaltySchedule,
  Repulsion,
  SmoothWirelengthModel,
  SmoothWires,
  Steering,
  Stride,
  Weights,
} from './descent/parts.js';
export {
  DEFAULT_PARTS,
  DENSITY_MODEL,
  DESCENT_HOOK,
  OPTIMIZER,
  PENALTY_SCHEDULE,
  SMOOTH_WIRELENGTH,
  usualGamma,
} from './descent/services.js';
export { steppingBy, type Slope } from './descent/stepping-by.js';
