import { DisjointSets, forEachWiringShape, netDegree } from '@cellwright/model';
import type { PlacedDesign, Wiring } from '@cellwright/model';
import { forEachContact, ShapeKind } from '@cellwright/routing';
import type { Clash } from '@cellwright/routing';
import type { Patch } from './mend.js';
import type { RoutedMetal } from './metal.js';

/** Gives back their earlier wires to those of `nets` that they still fit. Returns those nets. */
export function keepEarlier(
  placed: PlacedDesign,
  metal: RoutedMetal,
  earlier: Wiring,
  nets: readonly number[],
): Set<number> {
  const { levelOf } = metal.stack;
  const boxes = placed.design.nets.names.map((): Patch[] => []);
  forEachWiringShape(placed.design.library, earlier, (net, layer, { x0, y0, x1, y1 }) =>
    boxes[net].push({ layer, x0, y0, x1, y1 }),
  );

  // A net needs new wires if they lie on a layer that is now closed, or if it has been given a wider rule.
  const outdated = new Set<number>();
  const { segments } = earlier;
  for (let segment = 0; segment < segments.count; segment++) {
    const net = segments.net[segment];
    const level = levelOf[segments.layer[segment]];
    const x = (segments.x0[segment] + segments.x1[segment]) / 2;
    const y = (segments.y0[segment] + segments.y1[segment]) / 2;
    if (level < 0 || segments.width[segment] < metal.styles.styles[metal.planeAt(net, x, y)].widths[level])
      outdated.add(net);
  }

  const kept = new Set<number>();
  for (const net of nets) {
    const needed = outdated.has(net) ? undefined : fittingMetal(placed, metal, net, boxes[net]);
    if (!needed) continue;
    metal.setRoute(net, { runs: [], points: [], patches: [], kept: needed });
    kept.add(net);
  }
  return kept;
}

/** The boxes less those that lie inside pins, if they join all of the net, end nowhere else, and are sound by themselves. */
function fittingMetal(
  placed: PlacedDesign,
  metal: RoutedMetal,
  net: number,
  boxes: readonly Patch[],
): Patch[] | undefined {
  const { index, inspector, stack } = metal;
  if (boxes.length === 0) return undefined;
  const added = boxes.map(({ layer, x0, y0, x1, y1 }) =>
    index.add(layer, x0, y0, x1, y1, net, ShapeKind.Wire),
  );
  const shapes = [...added, ...metal.fixedShapes[net].filter((shape) => index.owner[shape] < 0)];
  let pieceCount = shapes.length + netDegree(placed.design, net);
  const pieces = new DisjointSets(pieceCount);
  forEachContact(placed, index, { net, shapes }, (a, b) => {
    if (pieces.join(a, b)) pieceCount--;
  });

  const needed: Patch[] = [];
  const clashes: Clash[] = [];
  let fits = pieceCount === 1;
  for (let at = 0; fits && at < added.length; at++) {
    const { layer, x0, y0, x1, y1 } = boxes[at];
    const isOwnPin = (shape: number): boolean => index.net[shape] === net && index.isFixed(shape);
    const onPinLayer = layer < stack.levels[0].layer && !inspector.clearances[layer].isCut;
    if (onPinLayer) {
      if (inspector.isCovered(boxes[at], index.around(added[at], 0).filter(isOwnPin))) continue;
      // A pad whose middle is on no pin is left over from a cell that has moved or gone.
      const x = (x0 + x1) / 2;
      const y = (y0 + y1) / 2;
      const isStacked = index
        .around(added[at], 0)
        .some((other) => other !== added[at] && index.net[other] === net && !index.isFixed(other));
      fits = isStacked || index.find(layer, x, y, x, y).some(isOwnPin);
    }
    inspector.inspect(added[at], clashes);
    needed.push(boxes[at]);
  }
  fits &&= !clashes.some(({ other }) => index.net[other] === net || index.isFixed(other));
  for (const shape of added) index.remove(shape);
  return fits ? needed : undefined;
}
