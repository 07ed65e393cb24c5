import { definePlugin, defineService } from '@cellwright/kernel';
import type { ServicePlugin } from '@cellwright/kernel';
import { clamp } from '@cellwright/model';
import { DensityField, SmoothWirelength } from '@cellwright/numeric';
import { NesterovOptimizer } from './nesterov.js';
import type {
  DensityModel,
  DescentHookModel,
  OptimizerModel,
  PenaltySchedule,
  SmoothWirelengthModel,
} from './parts.js';

export const SMOOTH_WIRELENGTH = defineService<SmoothWirelengthModel>({
  name: 'smooth-wirelength',
  fallback: () => weightedAverage,
});
export const DENSITY_MODEL = defineService<DensityModel>({
  name: 'density-model',
  fallback: () => electrostatic,
});
export const OPTIMIZER = defineService<OptimizerModel>({ name: 'optimizer', fallback: () => nesterov });
export const PENALTY_SCHEDULE = defineService<PenaltySchedule>({
  name: 'penalty-schedule',
  fallback: () => adaptive,
});
export const DESCENT_HOOK = defineService<DescentHookModel>({ name: 'descent-hook', fallback: () => noHook });

/** The smoothing length at 10% overflow, in cell sides, and how many powers of ten it rises over all overflow. */
const FINAL_GAMMA = 0.4;
const GAMMA_DECADES = 2.2;
/** The penalty stops growing in a step that lengthens the wires by this share for each 1% of allowed growth. */
const BEARABLE_RISE = 0.002;

/** Wires are smoothed heavily while cells overlap, and approach true HPWL as they part. */
export function usualGamma(overflow: number): number {
  return FINAL_GAMMA * 10 ** (GAMMA_DECADES * (Math.min(1, overflow) - 0.1));
}

const weightedAverage: ServicePlugin = definePlugin({
  id: 'descent/weighted-average',
  kind: SMOOTH_WIRELENGTH,
  summary: "Smooths HPWL by averages of the pins' positions, weighted towards each end. The default.",
  reference: 'Hsu, Chang and Balabanov, "TSV-Aware Analytical Placement for 3D IC Designs", 2011',
  create: () => ({ open: (netlist, team) => new SmoothWirelength(team, netlist) }),
});

const electrostatic: ServicePlugin = definePlugin({
  id: 'descent/electrostatic',
  kind: DENSITY_MODEL,
  summary: 'Cells repel like charges, whose field comes from cosine transforms. The default.',
  create: () => ({ open: (setup, team) => new DensityField(team, setup) }),
});

const nesterov: ServicePlugin = definePlugin({
  id: 'descent/nesterov',
  kind: OPTIMIZER,
  summary:
    "Nesterov's accelerated gradient, with the step length predicted from the last two gradients. The default.",
  create: () => ({ open: (objective) => new NesterovOptimizer(objective) }),
});

const adaptive: ServicePlugin = definePlugin({
  id: 'descent/adaptive',
  kind: PENALTY_SCHEDULE,
  summary: 'Raises the density penalty more slowly while the wires lengthen fast. The default.',
  create: () => ({
    gammaAt: usualGamma,
    // Ratios alone count, so the rule holds for a design of any size and in any units.
    penaltyAfter({ weights, before, after, growth }) {
      const rise = after.hpwl > 0 ? (after.hpwl - before.hpwl) / after.hpwl : 0;
      return weights.penalty * growth ** clamp(1 - rise / (BEARABLE_RISE * 100 * (growth - 1)), 0, 1);
    },
  }),
});

const noHook: ServicePlugin = definePlugin({
  id: 'descent/no-hook',
  kind: DESCENT_HOOK,
  summary: 'Adds no force and weighs no net. The default.',
  create: () => ({ open: () => undefined }),
});

/** What serves where a config names nothing. */
export const DEFAULT_PARTS: readonly ServicePlugin[] = [
  weightedAverage,
  electrostatic,
  nesterov,
  adaptive,
  noHook,
];
