import { netByNet, SMOOTH_WIRELENGTH } from '@cellwright/analytic';
import { definePlugin } from '@cellwright/kernel';

export const logSumExp = definePlugin({
  id: 'descent/log-sum-exp',
  kind: SMOOTH_WIRELENGTH,
  summary: 'Smooths HPWL by the logarithm of a sum of exponentials, which is convex.',
  reference: 'Naylor, Donelly and Sha, US patent 6,301,693, 2001',
  create: () =>
    // The span is γ·log Σ exp(x/γ) + γ·log Σ exp(−x/γ). Measured from the ends, no exponential overflows.
    netByNet(({ at, count, low, high, gamma }, slopes) => {
      let upper = 0;
      let lower = 0;
      for (let pin = 0; pin < count; pin++) {
        slopes[pin] = Math.exp((at[pin] - high) / gamma);
        upper += slopes[pin];
        lower += Math.exp((low - at[pin]) / gamma);
      }
      for (let pin = 0; pin < count; pin++)
        slopes[pin] = slopes[pin] / upper - Math.exp((low - at[pin]) / gamma) / lower;
    }),
});
