import { DESCENT_HOOK } from '@cellwright/analytic';
import { definePlugin, z } from '@cellwright/kernel';
import { netDegree } from '@cellwright/model';

export default definePlugin({
  id: 'my-plugin',
  kind: DESCENT_HOOK,
  summary: 'Makes two-pin nets heavier, and draws every cell to the left.',
  options: z.object({
    weight: z.number().positive().default(1.5).meta({ description: 'Of a two-pin net.', unit: 'factor' }),
    gravity: z.number().default(0.01).meta({ description: 'The pull to the left.', unit: 'nets' }),
  }),
  create: ({ options }) => ({
    open({ design }) {
      const netWeights = design.nets.weight.map((_, net) =>
        netDegree(design, net) === 2 ? options.weight : 1,
      );
      const forces = {
        x: design.cells.width.map(() => -options.gravity),
        y: new Float64Array(design.cells.count),
      };
      // Called before each step, with `overflow` and `placement()` too. What it gave last holds until it gives more.
      return ({ index }) => (index === 0 ? { netWeights, forces } : undefined);
    },
  }),
});
