import { OPTIMIZER, steppingBy } from '@cellwright/analytic';
import { definePlugin, z } from '@cellwright/kernel';

export default definePlugin({
  id: 'my-plugin',
  kind: OPTIMIZER,
  summary: 'Gradient descent with momentum: the heavy ball.',
  options: z.object({
    rate: z.number().positive().default(0.3).meta({ description: 'How far a step goes.', unit: 'gradients' }),
    momentum: z
      .number()
      .min(0)
      .lt(1)
      .default(0.9)
      .meta({ description: 'How much speed a step keeps.', unit: 'share' }),
  }),
  create: ({ options }) =>
    // The outer function is called at each restart, and the inner one for each step.
    steppingBy((length) => {
      const speed = new Float32Array(length);
      return ({ position, gradient, boldness }) => {
        for (let at = 0; at < length; at++) {
          speed[at] = options.momentum * speed[at] - boldness * options.rate * gradient[at];
          position[at] += speed[at];
        }
      };
    }),
});
