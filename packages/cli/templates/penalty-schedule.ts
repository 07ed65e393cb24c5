import { PENALTY_SCHEDULE, usualGamma } from '@cellwright/analytic';
import { definePlugin } from '@cellwright/kernel';

export default definePlugin({
  id: 'my-plugin',
  kind: PENALTY_SCHEDULE,
  summary: 'Raises the density penalty fast while cells are piled up, and slowly once they have parted.',
  create: () => ({
    gammaAt: usualGamma,
    penaltyAfter: ({ weights, after, growth }) => weights.penalty * growth ** (0.3 + after.overflow),
  }),
});
