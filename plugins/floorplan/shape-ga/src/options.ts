import { z } from '@cellwright/kernel';

const odds = z.number().min(0).max(1);

export const options = z.object({
  region: z.enum(['outline', 'free']).default('outline').meta({
    description: 'Keep within the outline, or pack without one and make the box round the result the die.',
  }),
  resolution: z.int().min(2).max(2048).default(96).meta({
    description:
      "The most squares along the outline's longer side. Blocks that lie on a coarser grid use that.",
    unit: 'squares',
  }),
  turn: z
    .boolean()
    .default(true)
    .meta({ description: 'Also try each block in its three other quarter turns.' }),
  search: z.enum(['genetic', 'random']).default('genetic').meta({
    description: 'How orders are found. With random, a control, every generation is drawn afresh.',
  }),
  population: z.int().min(2).default(100).meta({ description: 'The orders in each generation.' }),
  generations: z.int().min(0).default(50).meta({ description: 'How many generations to breed.' }),
  crossover: odds.default(0.95).meta({ description: 'The odds that two parents are crossed at one point.' }),
  mutation: odds.default(0.1).meta({ description: 'The odds that one gene of a child is drawn afresh.' }),
  wirelength: z
    .number()
    .min(0)
    .default(1)
    .meta({ description: 'The weight of the mean net length in the fitness.' }),
  gaps: z.number().min(0).default(1).meta({ description: 'The weight of the empty squares in the fitness.' }),
});

export type Options = z.output<typeof options>;
