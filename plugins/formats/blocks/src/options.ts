import { z } from '@cellwright/kernel';

const side = z.number().positive().max(1e15).optional();

export const options = z.object({
  whitespace: z.number().min(0).max(1000).optional().meta({
    description: "The outline's area beyond that of the blocks. Default 0.15, unless the outline is given.",
    unit: 'share of the block area',
  }),
  aspect: z.number().min(0.001).max(1000).optional().meta({
    description: "The outline's width over its height. Default 1, unless the outline is given.",
  }),
  width: side.meta({ description: "The outline's width, in place of the aspect ratio.", unit: 'length' }),
  height: side.meta({ description: "The outline's height, in place of the aspect ratio.", unit: 'length' }),
  corners: z
    .array(z.tuple([z.number(), z.number()]))
    .min(4)
    .optional()
    .meta({ description: 'An outline of any rectilinear shape, as [x, y] pairs in order round it.' }),
  pads: z.enum(['given', 'outline']).default('given').meta({
    description: 'Leave the pads where the .pl file has them, or move them onto the edge of the outline.',
  }),
  pins: z.enum(['centre', 'offsets']).default('centre').meta({
    description: 'Put every pin at the centre of its block, or at the offset that the .nets file gives.',
  }),
  placement: z.string().optional().meta({
    description: "A .pl file whose floorplan to start from, such as another tool's result.",
  }),
});

export type Options = z.output<typeof options>;
