import { SUPPLY_OPTIONS } from '@cellwright/gcells';
import { QUADRISECTION_OPTIONS } from '@cellwright/graph';
import { z } from '@cellwright/kernel';

export const options = QUADRISECTION_OPTIONS.extend(SUPPLY_OPTIONS.shape).extend({
  limit: z.number().min(0).default(0.25).meta({
    description: 'The most area to reserve, where the rows have that much to spare.',
    unit: 'share of cell area',
  }),
  local: z.number().min(0).lt(1).default(0.2).meta({
    description: 'What is left for the nets within a region, which the routing between regions does not see.',
    unit: 'share of capacity',
  }),
  densityFactor: z.number().min(0).max(1).default(0.15).meta({
    description:
      'How much less the routed densities count for each level that the routing grid has still to go.',
    unit: 'share',
  }),
  gridCells: z.number().min(1).default(32).meta({
    description: 'The routing grid stops following the regions before the mean one would have fewer.',
    unit: 'cells',
  }),
  halo: z
    .number()
    .min(0)
    .default(2)
    .meta({ description: 'The margin kept empty round each macro.', unit: 'rows' }),
});

export type Options = z.output<typeof options>;
