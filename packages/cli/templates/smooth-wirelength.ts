import { netByNet, SMOOTH_WIRELENGTH } from '@cellwright/analytic';
import { definePlugin } from '@cellwright/kernel';

export default definePlugin({
  id: 'my-plugin',
  kind: SMOOTH_WIRELENGTH,
  summary: 'Lets the pins within a smoothing length of each end of a net share its pull.',
  create: () =>
    // Called for each net and axis. It writes how fast the net's smooth span grows as each pin moves up.
    netByNet(({ at, count, low, high, gamma }, slopes) => {
      const nearness = (distance: number): number => Math.max(0, 1 - distance / (3 * gamma)) ** 2;
      let upper = 0;
      let lower = 0;
      for (let pin = 0; pin < count; pin++) {
        upper += nearness(high - at[pin]);
        lower += nearness(at[pin] - low);
      }
      for (let pin = 0; pin < count; pin++)
        slopes[pin] = nearness(high - at[pin]) / upper - nearness(at[pin] - low) / lower;
    }),
});
