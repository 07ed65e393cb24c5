import { DENSITY_MODEL, fromPotential } from '@cellwright/analytic';
import { definePlugin, z } from '@cellwright/kernel';

/** Each bin moves past the mean of its neighbours by this factor, which speeds the sweeps up. */
const OVERSHOOT = 1.7;

export default definePlugin({
  id: 'my-plugin',
  kind: DENSITY_MODEL,
  summary: "Solves Poisson's equation roughly, by a few sweeps from the last solution.",
  options: z.object({
    sweeps: z
      .int()
      .min(1)
      .default(30)
      .meta({ description: 'How often every bin is visited in a step.', unit: 'sweeps' }),
  }),
  create: ({ options }) =>
    // Cells slide down the potential. Both arrays have a value for each bin, row by row.
    fromPotential(({ columns, rows, binWidth, binHeight }) => (surplus, potential) => {
      for (let sweep = 0; sweep < options.sweeps; sweep++) {
        for (let bin = 0; bin < surplus.length; bin++) {
          const column = bin % columns;
          const row = Math.floor(bin / columns);
          // Beyond the edge lies a mirror image, so that nothing flows out.
          const across =
            potential[column > 0 ? bin - 1 : bin] + potential[column < columns - 1 ? bin + 1 : bin];
          const along =
            potential[row > 0 ? bin - columns : bin] + potential[row < rows - 1 ? bin + columns : bin];
          const settled = (across + along + binWidth * binHeight * surplus[bin]) / 4;
          potential[bin] += OVERSHOOT * (settled - potential[bin]);
        }
      }
    }),
});
