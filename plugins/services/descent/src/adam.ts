import { OPTIMIZER, steppingBy } from '@cellwright/analytic';
import { definePlugin, z } from '@cellwright/kernel';

const share = (value: number, description: string): z.ZodDefault<z.ZodNumber> =>
  z.number().min(0).lt(1).default(value).meta({ description, unit: 'share' });

export const adam = definePlugin({
  id: 'descent/adam',
  kind: OPTIMIZER,
  summary: "Adam: each coordinate steps along its mean gradient, over that gradient's usual size.",
  reference: 'Kingma and Ba, "Adam: A Method for Stochastic Optimization", 2015',
  options: z.object({
    rate: z.number().positive().default(0.3).meta({ description: 'About the longest step.', unit: 'bins' }),
    beta1: share(0.9, 'How much of the mean gradient a step keeps.'),
    beta2: share(0.99, 'How much of the mean square a step keeps.'),
  }),
  create: ({ options: { rate, beta1, beta2 } }) =>
    steppingBy((length) => {
      const mean = new Float32Array(length);
      const square = new Float32Array(length);
      let steps = 0;
      return ({ position, gradient, binSize, boldness }) => {
        steps++;
        // Both averages start from zero, and these factors make up for it.
        const reach = (boldness * rate * binSize * Math.sqrt(1 - beta2 ** steps)) / (1 - beta1 ** steps);
        for (let at = 0; at < length; at++) {
          mean[at] += (1 - beta1) * (gradient[at] - mean[at]);
          square[at] += (1 - beta2) * (gradient[at] ** 2 - square[at]);
          position[at] -= (reach * mean[at]) / (Math.sqrt(square[at]) + 1e-12);
        }
      };
    }),
});
