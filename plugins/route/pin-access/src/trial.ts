import { ShapeKind } from '@cellwright/routing';
import type { AccessMetal, AccessPoint, Clash, Inspector } from '@cellwright/routing';

/** Whether a way onto a pin of `net` keeps the rules among the inspector's shapes. It is drawn, and taken away again. */
export function isLegal(inspector: Inspector, metal: AccessMetal, point: AccessPoint, net: number): boolean {
  const { index } = inspector;
  const shapes: number[] = [];
  const overlaps: number[] = [];
  metal.forEachShape(point, (layer, { x0, y0, x1, y1 }) => {
    const own = index.find(layer, x0, y0, x1, y1).filter((other) => index.net[other] === net);
    const shape = index.add(layer, x0, y0, x1, y1, net, ShapeKind.Access);
    inspector.notice(shape);
    inspector.addOverlaps(
      shape,
      own.filter((other) => index.kind[other] !== ShapeKind.Overlap),
      overlaps,
    );
    shapes.push(shape);
  });
  shapes.push(...overlaps);
  const clashes: Clash[] = [];
  for (const shape of shapes) inspector.inspect(shape, clashes);
  // The router fills the notch between a pad and its own stub.
  const isFillable = ({ shape, other }: Clash): boolean =>
    index.kind[shape] === ShapeKind.Access &&
    index.kind[other] === ShapeKind.Access &&
    index.gapX(shape, other) * index.gapY(shape, other) < 0;
  const legal = clashes.every(isFillable);
  for (const shape of shapes) index.remove(shape);
  return legal;
}
