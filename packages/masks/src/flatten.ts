import { boundingRect, boxAround, coverPolygon } from '@cellwright/design';
import type { Point, Rect } from '@cellwright/design';
import { boxShape, cornersOf, OUTLINE_LAYER } from './layout.js';
import type { MaskLayout, MaskShape, Transform } from './layout.js';
import { compose, IDENTITY, transformPoint, transformShape } from './transform.js';

/** Boxes that cover a shape. They are exact unless it has a slanting or a round edge. */
export function coverShape(shape: MaskShape): Rect[] {
  const { points } = shape;
  if (shape.kind === 'label') return [];
  if (shape.kind !== 'path') return coverPolygon(points);
  const half = shape.width / 2;
  return (points.length > 1 ? points.slice(1) : points).map((to, at) => {
    const from = points[at];
    const level = from.y === to.y;
    const square = (point: Point, isEnd: boolean): Point[] => {
      const cut = isEnd && shape.ends === 'flush' && level !== (from.x === to.x);
      const [dx, dy] = [cut && level ? 0 : half, cut && !level ? 0 : half];
      return cornersOf({ x0: point.x - dx, y0: point.y - dy, x1: point.x + dx, y1: point.y + dy });
    };
    return boxAround([...square(from, at === 0), ...square(to, at === points.length - 2)]);
  });
}

export function transformRect(transform: Transform, rect: Rect): Rect {
  return boxAround(cornersOf(rect).map((corner) => transformPoint(transform, corner)));
}

/** What the symbols of a layout come to, with all that they call. */
export class MaskTree {
  /** By symbol: the box round each layer's shapes, and how many points and calls there are. */
  private readonly extents: Map<string, Rect>[] = [];
  readonly sizes: number[] = [];

  constructor(private readonly layout: MaskLayout) {
    for (const { shapes, calls } of layout.symbols) {
      const extent = new Map<string, Rect>();
      const grow = (layer: string, rect: Rect): void =>
        void extent.set(layer, boundingRect([rect, extent.get(layer) ?? rect]));
      let size = 0;
      for (const shape of shapes) {
        const rects = shape.kind === 'path' ? coverShape(shape) : [boxAround(shape.points)];
        if (shape.kind !== 'label') grow(shape.layer, boundingRect(rects));
        size += shape.points.length;
      }
      for (const call of calls) {
        for (const [layer, rect] of this.extents[call.symbol]) grow(layer, transformRect(call, rect));
        size += 1 + this.sizes[call.symbol];
      }
      this.extents.push(extent);
      this.sizes.push(size);
    }
  }

  /** The symbol's edge as a cell: its own outline if it draws one, or else the box round all its shapes. */
  frame(symbol: number): Rect {
    const outline = this.layout.symbols[symbol].shapes.filter(({ layer }) => layer === OUTLINE_LAYER);
    return outline.length > 0
      ? boxAround(outline.flatMap(({ points }) => points))
      : boundingRect(this.extents[symbol].values());
  }

  /** One box for each layer, to stand for a symbol that is too large to flatten. */
  sketch(symbol: number): MaskShape[] {
    return Array.from(this.extents[symbol], ([layer, rect]) => boxShape(layer, rect));
  }

  /** Every shape under the symbol. A short file can hold more than memory does, so look at `sizes` first. */
  flatten(symbol: number, transform = IDENTITY, into: MaskShape[] = []): MaskShape[] {
    const { shapes, calls } = this.layout.symbols[symbol];
    for (const shape of shapes) into.push(transformShape(transform, shape));
    for (const call of calls) this.flatten(call.symbol, compose(call, transform), into);
    return into;
  }
}
