import { contains } from '@cellwright/model';
import type { Layer, Rect, Shape } from '@cellwright/model';
import { boxesAcross } from './boxes.js';
import { Clearance } from './clearance.js';

/** A pin with more boxes on one layer is a mesh, whose boxes are taken as they are. */
const MOST_BOXES = 200;

/** A pin that is drawn as narrow boxes is wide metal where they lie side by side, and needs the room of that. */
export class WideParts {
  private readonly ruled: readonly { name: string; clearance: Clearance }[];
  private readonly known = new Map<readonly Shape[], readonly Shape[]>();

  constructor(layers: readonly Layer[]) {
    this.ruled = layers.flatMap((layer) =>
      layer.spacingTable ? { name: layer.name, clearance: new Clearance(layer) } : [],
    );
  }

  /** A pin's shapes, and the boxes within them that need more room than a wire does. */
  added(shapes: readonly Shape[]): readonly Shape[] {
    let all = this.known.get(shapes);
    if (all) return all;
    all = shapes.concat(
      this.ruled.flatMap(({ name, clearance }) =>
        spanningBoxes(shapes.filter(({ layer }) => layer === name))
          .filter(({ x0, y0, x1, y1 }) => clearance.spacingAround(x1 - x0, y1 - y0) > clearance.spacing)
          .map((box) => ({ ...box, layer: name })),
      ),
    );
    this.known.set(shapes, all);
    return all;
  }
}

/** The boxes that lie within several of `given` together, and within no single one. */
function spanningBoxes(given: readonly Rect[]): Rect[] {
  const boxes = [...given];
  for (let at = 1; at < boxes.length && boxes.length <= MOST_BOXES; at++)
    for (let other = 0; other < at; other++)
      for (const box of boxesAcross(boxes[at], boxes[other]))
        if (!boxes.some((known) => contains(known, box))) boxes.push(box);
  return boxes.slice(given.length);
}
