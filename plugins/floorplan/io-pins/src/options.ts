import { z } from '@cellwright/kernel';

export const EDGES = ['bottom', 'right', 'top', 'left'] as const;
export type Edge = (typeof EDGES)[number];

const layer = (edges: string): z.ZodOptional<z.ZodString> =>
  z
    .string()
    .optional()
    .meta({
      description: `The layer of ports on the ${edges} edges. By default the process's, or else the lowest of that direction above the rails.`,
    });

export const options = z.object({
  horizontalLayer: layer('left and right'),
  verticalLayer: layer('top and bottom'),
  spacing: z.int().min(1).optional().meta({
    description: 'From one slot to the next. By default 2, or 1 if the ports would not fit.',
    unit: 'tracks',
  }),
  edges: z
    .array(z.enum(EDGES))
    .min(1)
    .default([...EDGES])
    .meta({ description: 'The edges of the die that may have ports.' }),
});

export type Options = z.output<typeof options>;
