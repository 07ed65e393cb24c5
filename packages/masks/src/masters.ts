import { overlaps } from '@cellwright/design';
import type { Master, MasterPin, Point, Rect, Shape } from '@cellwright/design';
import { boxShape, labelShape, OUTLINE_LAYER } from './layout.js';
import type { MaskShape } from './layout.js';

/** As a tolerance of `overlaps`, this makes touching count. */
const TOUCHING = -1e-9;

export function centreOf({ x0, y0, x1, y1 }: Rect): Point {
  return { x: (x0 + x1) / 2, y: (y0 + y1) / 2 };
}

function touch(a: Shape, b: Shape): boolean {
  return a.layer === b.layer && overlaps(a, b, TOUCHING);
}

/** A library cell from its lower-left corner: its outline, and its pins with their names. */
export function drawMaster(master: Master): MaskShape[] {
  const { width, height, pins } = master;
  const metal = pins.map(({ shapes }) => [...shapes]);
  pins.forEach((pin, index) => {
    for (const strap of strapsOf(pin, master)) {
      const shorts = metal.some(
        (shapes, other) => other !== index && shapes.some((one) => touch(one, strap)),
      );
      if (!shorts) metal[index].unshift(strap);
    }
  });
  return [
    boxShape(OUTLINE_LAYER, { x0: 0, y0: 0, x1: width, y1: height }),
    ...pins.flatMap(({ name }, index) => drawPin(name, metal[index])),
  ];
}

/** Every piece that stands apart bears the name, by which an extractor can join them. */
export function drawPin(name: string, metal: readonly Shape[]): MaskShape[] {
  const apart = metal.filter(
    (shape, at) => !metal.some((other, before) => before < at && touch(shape, other)),
  );
  return [
    ...metal.map((shape) => boxShape(shape.layer, shape)),
    ...apart.map((shape) => labelShape(shape.layer, name, centreOf(shape))),
  ];
}

/** A library only says that terminals on opposite edges are joined. Where they face each other, metal shows it. */
function strapsOf({ use, shapes }: MasterPin, { width, height }: Master): Shape[] {
  if (use === 'feedthrough') return [];
  const facing = (a: Shape, b: Shape): boolean =>
    (a.x0 === b.x0 && a.x1 === b.x1 && a.y0 <= 0 && b.y1 >= height) ||
    (a.y0 === b.y0 && a.y1 === b.y1 && a.x0 <= 0 && b.x1 >= width);
  return shapes
    .filter(({ x0, y0 }) => x0 <= 0 || y0 <= 0)
    .flatMap((a) =>
      shapes
        .filter((b) => a.layer === b.layer && facing(a, b) && !touch(a, b))
        .map((b) => ({ ...a, x1: b.x1, y1: b.y1 })),
    );
}
