import { z } from '@cellwright/kernel';

export const options = z.object({
  passes: z
    .int()
    .min(1)
    .default(3)
    .meta({ description: 'The most passes. Each sets the price of slack anew.', unit: 'passes' }),
  regionRows: z
    .number()
    .min(1)
    .default(3)
    .meta({ description: 'The side of a region.', unit: 'row heights' }),
  levels: z
    .int()
    .min(0)
    .max(8)
    .default(1)
    .meta({ description: 'The levels of clusters above the cells.', unit: 'levels' }),
  timingWeight: z.number().min(0).max(1e6).default(40).meta({
    description: 'What wire costs on a typical net of the worst path, beyond its length (γ).',
    unit: 'net weights',
  }),
  sizeWeight: z.number().min(0).max(1e6).default(2).meta({
    description: 'The wire that a mean cell too many in a region costs (β).',
    unit: 'region sides',
  }),
  depth: z.int().min(1).max(8).default(3).meta({ description: 'The most steps in a chain.', unit: 'moves' }),
  breadth: z
    .int()
    .min(1)
    .max(16)
    .default(4)
    .meta({ description: 'How many regions the first step of a chain tries.', unit: 'regions' }),
  groups: z.boolean().default(true).meta({ description: 'Move path and net groups as well as clusters.' }),
});
export type Options = z.output<typeof options>;
