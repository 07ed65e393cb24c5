import { defineKind, definePlugin, z } from '@cellwright/kernel';
import { layerLimits, metalStack, NO_VIAS, ROUTING_LAYERS } from '@cellwright/routing';

const options = z.object({
  lowest: z.string().optional().meta({
    description:
      "The lowest layer for wires. By default the one above the cells' own, such as met1 above li1.",
  }),
  highest: z
    .string()
    .optional()
    .meta({ description: 'The highest layer for wires. By default the top one.' }),
});

export default definePlugin({
  id: 'routing-layers',
  kind: defineKind({ name: 'routing-setup' }),
  summary: 'Sets the layers that pin access, global routing and detailed routing may use.',
  provides: [ROUTING_LAYERS],
  unsupported: [NO_VIAS],
  options,
  async run({ design, state, options, emit, proceed }) {
    await proceed();
    const earlier = layerLimits(state);
    const { levels } = metalStack(design, {
      lowest: options.lowest ?? earlier.lowest,
      highest: options.highest ?? earlier.highest,
    });
    const lowest = levels[0].name;
    const highest = levels[levels.length - 1].name;
    emit({ type: 'note', message: `Wires run on ${lowest} to ${highest}.` });
    return { artifacts: ROUTING_LAYERS.holding({ lowest, highest }) };
  },
});
