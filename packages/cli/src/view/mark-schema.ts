import { z } from '@cellwright/kernel';
import type { Point } from '@cellwright/model';
import { NO_NET, stackOf } from '@cellwright/viewer/server';
import type { Layout, Mark } from '@cellwright/viewer/server';

/** DEF and the mask formats keep coordinates in 32 bits. */
const FURTHEST = 2 ** 31 - 1;

export function indexSchema(count: number, least = 0): z.ZodInt {
  return z.int().min(least).lt(count);
}

/** A design that is itself larger than files usually are may have larger coordinates. */
export function coordinateSchema({ design: { die } }: Pick<Layout, 'design'>): z.ZodNumber {
  const furthest = Math.max(FURTHEST, ...[die.x0, die.y0, die.x1, die.y1].map((edge) => 4 * Math.abs(edge)));
  return z.number().min(-furthest).max(furthest);
}

/** A wire, a via or a shape that fits the layout. */
export function markSchema(layout: Pick<Layout, 'design' | 'wires'>): z.ZodType<Mark> {
  const { layers, cuts } = stackOf(layout);
  const net = indexSchema(layout.design.nets.count, NO_NET);
  const coordinate = coordinateSchema(layout);
  const point = { x: coordinate, y: coordinate };
  const box = { x0: coordinate, y0: coordinate, x1: coordinate, y1: coordinate };
  const drawn = (least: number): { layer: z.ZodString; points: z.ZodType<Point[]> } => ({
    layer: z.string(),
    points: z.array(z.object(point)).min(least),
  });
  const shape = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('box'), ...drawn(2) }),
    z.object({ kind: z.literal('polygon'), ...drawn(1) }),
    z.object({
      kind: z.literal('path'),
      ...drawn(1),
      width: z.number().min(0),
      ends: z.enum(['flush', 'round', 'square']),
    }),
    z.object({ kind: z.literal('label'), ...drawn(1), text: z.string() }),
  ]);
  return z.discriminatedUnion('kind', [
    z
      .object({ kind: z.literal('wire'), net, layer: indexSchema(layers.length), ...box })
      .refine(({ x0, y0, x1, y1 }) => x0 === x1 || y0 === y1, 'a wire must follow an axis'),
    z.object({ kind: z.literal('via'), net, layer: indexSchema(cuts.length), ...point }),
    z.object({ kind: z.literal('shape'), shape }),
  ]);
}
