export { ChargedNodes } from './charged-nodes.js';
export type { Setup } from './charged-nodes.js';
export { districtsOf } from './districts.js';
export type { District, Grouping } from './districts.js';
export { Frame } from './frame.js';
export { netlistOf } from './netlist.js';
export type { Nodes } from './netlist.js';
export { FORCE_METRICS, FORCE_OPTIONS, placeByForces } from './force-directed.js';
export type { ForceIteration, ForceOptions, ForceResult, ForceSetup } from './force-directed.js';
export type { SpringWeights } from './force-system.js';
export { QuadraticSystem } from './quadratic.js';
export type { NetModel } from './quadratic.js';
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
export { /** @deprecated For this package alone. */ bandsFor } from './districts.js';
export { /** @deprecated For this package alone. */ closedShare } from './districts.js';
