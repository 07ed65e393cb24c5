import { PENALTY_SCHEDULE, usualGamma } from '@cellwright/analytic';
import { definePlugin, z } from '@cellwright/kernel';

export const geometric = definePlugin({
  id: 'descent/geometric',
  kind: PENALTY_SCHEDULE,
  summary: "Raises the density penalty by the placer's `growth` in every step, whatever the wires do.",
  options: z.object({
    smoothing: z
      .number()
      .positive()
      .default(1)
      .meta({ description: 'Of the wirelength.', unit: 'times the usual length' }),
  }),
  create: ({ options }) => ({
    gammaAt: (overflow) => options.smoothing * usualGamma(overflow),
    penaltyAfter: ({ weights, growth }) => weights.penalty * growth,
  }),
});
