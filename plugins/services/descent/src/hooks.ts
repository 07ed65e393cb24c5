import { DESCENT_HOOK } from '@cellwright/analytic';
import { definePlugin, z } from '@cellwright/kernel';
import { netHpwl, rowHeight } from '@cellwright/model';

/** While cells are in clumps, the lengths of nets say little. */
const PARTED = 0.5;
const STEPS_PER_WEIGHING = 10;
const MAX_WEIGHT = 8;

export const longNets = definePlugin({
  id: 'descent/long-nets',
  kind: DESCENT_HOOK,
  summary: 'Raises the weights of the nets that stay longest, which shortens them at a cost in total length.',
  options: z.object({
    share: z
      .number()
      .gt(0)
      .max(1)
      .default(0.02)
      .meta({ description: 'How many nets count as long.', unit: 'share of nets' }),
    gain: z
      .number()
      .min(1)
      .default(1.2)
      .meta({ description: "A long net's weight grows so every ten steps.", unit: 'factor' }),
  }),
  create: ({ options }) => ({
    open({ design }) {
      const netWeights = new Float64Array(design.nets.count);
      return ({ index, overflow, placement }) => {
        if (index === 0) netWeights.fill(1);
        if (overflow > PARTED || index % STEPS_PER_WEIGHING !== 0) return undefined;
        const now = placement();
        const lengths = netWeights.map((_, net) => netHpwl(design, now, net));
        const limit = lengths.toSorted()[Math.floor((1 - options.share) * lengths.length)];
        lengths.forEach((length, net) => {
          if (length >= limit) netWeights[net] = Math.min(MAX_WEIGHT, netWeights[net] * options.gain);
        });
        return { netWeights };
      };
    },
  }),
});

export const anchors = definePlugin({
  id: 'descent/anchors',
  kind: DESCENT_HOOK,
  summary: 'Pulls each cell towards where the stage found it, for a placement that should change little.',
  options: z.object({
    strength: z
      .number()
      .min(0)
      .default(1)
      .meta({ description: 'The pull on a cell that is far away.', unit: 'nets' }),
  }),
  create: ({ options }) => ({
    open({ design, state: { placement: start } }) {
      // Within a few rows the pull fades, or it would throw the cell to and fro.
      const reach = 4 * rowHeight(design);
      const pull = (to: number, from: number): number =>
        options.strength * Math.tanh((to - from) / reach) || 0;
      return ({ placement }) => {
        const { x, y } = placement();
        return {
          forces: {
            x: x.map((at, cell) => pull(start.x[cell], at)),
            y: y.map((at, cell) => pull(start.y[cell], at)),
          },
        };
      };
    },
  }),
});
