import { isPlaced } from '@cellwright/model';
import type { PlacedDesign, Rect } from '@cellwright/model';
import { placeShape, shapesOfPin } from './fixed-shapes.js';
import type { ShapeIndex } from './shape-index.js';

/**
 * Visits each place where a net's metal is joined. Its parts are numbered: first `shapes`, which are in the index,
 * and then the net's pins. A cut joins the layers next to it. Pins count only up to `topLayer`.
 */
export function forEachContact(
  placed: PlacedDesign,
  index: ShapeIndex,
  { net, shapes, topLayer = Infinity }: { net: number; shapes: readonly number[]; topLayer?: number },
  visit: (a: number, b: number, place: Rect) => void,
): void {
  const { design, placement } = placed;
  const { layers } = design.library;
  const partOf = new Map(shapes.map((shape, part) => [shape, part]));
  const meet = (part: number, layer: number, box: Rect): void => {
    for (const shape of index.find(layer, box.x0, box.y0, box.x1, box.y1)) {
      const other = partOf.get(shape);
      if (other === undefined || other === part) continue;
      const { x0, y0, x1, y1 } = index.rect(shape);
      const place = {
        x0: Math.max(x0, box.x0),
        y0: Math.max(y0, box.y0),
        x1: Math.min(x1, box.x1),
        y1: Math.min(y1, box.y1),
      };
      if (place.x0 < place.x1 || place.y0 < place.y1) visit(part, other, place);
    }
  };

  for (const [part, shape] of shapes.entries()) {
    const layer = index.layer[shape];
    for (const met of layers[layer].kind === 'cut' ? [layer - 1, layer + 1] : [layer])
      meet(part, met, index.rect(shape));
  }
  const first = design.nets.pinStart[net];
  for (let pin = first; pin < design.nets.pinStart[net + 1]; pin++) {
    const cell = design.pins.cell[pin];
    if (!isPlaced(placement, cell)) continue;
    for (const shape of shapesOfPin(design, pin)) {
      const layer = layers.findIndex(({ name }) => name === shape.layer);
      if (layer >= 0 && layer <= topLayer)
        meet(shapes.length + pin - first, layer, placeShape(placed, cell, shape));
    }
  }
}
