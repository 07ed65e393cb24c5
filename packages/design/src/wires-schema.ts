import * as z from 'zod/mini';
import { ORIENTATION_NAMES } from './orientation.js';

export const WIRES_VERSION = 1;

/** A function, so that only a run that reads such a file pays for building the schema. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The schema is the type.
export function wiresFileSchema() {
  const number = z.number('expected a number');
  const size = number.check(z.nonnegative('expected a number that is not negative'));
  const index = z.int('expected a whole number');
  const text = z.string('expected text');
  const direction = z.enum(['horizontal', 'vertical'], 'expected "horizontal" or "vertical"');
  const corners = { x0: number, y0: number, x1: number, y1: number };
  const pair = z.tuple([number, number], 'expected two numbers');
  const list = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniArray<Item> =>
    z.array(item, 'expected a list');
  const records = <Shape extends z.core.$ZodShape>(shape: Shape): z.ZodMiniArray<z.ZodMiniObject<Shape>> =>
    list(z.object(shape, 'expected an object'));
  const segment = z
    .tuple([index, number, number, number, number], 'expected a layer and two points')
    .check(
      z.refine(([, x0, y0, x1, y1]) => x0 === x1 || y0 === y1, 'expected a segment that is not slanted'),
    );
  return z.object(
    {
      version: z.literal(WIRES_VERSION, `expected version ${WIRES_VERSION} of the format`),
      die: z.object(corners, 'expected a box'),
      layers: records({ name: text, direction, width: size, spacing: size }),
      cuts: records({ name: text, size, padSize: size }),
      channels: records({ name: text, direction, ...corners, capacity: z.optional(size) }),
      rows: records({
        x: number,
        y: number,
        height: size,
        siteWidth: size,
        sites: size,
        orientation: z.optional(z.literal([0, 1, 2, 3, 4, 5, 6, 7], 'expected an orientation')),
        site: z.optional(text),
      }),
      cells: records({
        name: text,
        master: z.optional(text),
        size: pair,
        at: pair,
        orientation: z.enum(ORIENTATION_NAMES, 'expected an orientation'),
        shapes: z.optional(records({ layer: text, ...corners })),
      }),
      nets: records({
        name: text,
        pins: z.optional(list(index)),
        segments: list(segment),
        vias: list(z.tuple([index, number, number], 'expected a layer and a point')),
      }),
    },
    'expected an object',
  );
}

export type WiresFile = z.output<ReturnType<typeof wiresFileSchema>>;
