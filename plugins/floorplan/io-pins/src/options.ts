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

const length = z.number().positive();
const place = z.strictObject({
  x: z.number(),
  y: z.number(),
  layer: z.string().optional(),
  size: z.tuple([length, length]).optional(),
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
  places: z.record(z.string(), place).default({}).meta({
    description: 'Ports at given places, as { clk: { x: 0.5, y: 20, layer: met3, size: [1, 0.3] } }.',
    unit: 'microns',
  }),
  order: z
    .partialRecord(z.enum(EDGES), z.array(z.string().min(1)))
    .default({})
    .meta({
      description: "Ports to spread along an edge, rightwards or upwards, as { left: [clk, 'data*'] }.",
    }),
});

export type Options = z.output<typeof options>;
