import { forEachWiringShape, WiringBuilder } from '@cellwright/model';
import type { MetalFault, PlacedDesign, Wiring } from '@cellwright/model';
import { fixedShapes, Inspector, ShapeKind } from '@cellwright/routing';
import type { MetalStack } from '@cellwright/routing';
import { chooseJumpers } from './island.js';
import { Spots } from './spots.js';
import type { Jumper } from './spots.js';

/** Cuts the wires of each antenna near its gates, and bridges the cuts on the layer above. */
export function addJumpers(
  placed: PlacedDesign,
  stack: MetalStack,
  routes: Wiring,
  antennas: readonly MetalFault[],
): { routes: Wiring; count: number } {
  const { design } = placed;
  const { segments } = routes;
  const index = fixedShapes(placed, stack, stack.levels[0].layer);
  const shapesOf = new Map(antennas.map(({ nets: [net] }) => [net, [] as number[]]));
  for (let shape = 0; shape < index.count; shape++)
    if (index.owner[shape] < 0) shapesOf.get(index.net[shape])?.push(shape);
  const ruled = (net: number, layer: number): { width?: number; spacing?: number } =>
    design.library.nonDefaultRules?.[design.nets.rule?.[net] ?? -1]?.layers.get(layer) ?? {};
  // Segments come first among the shapes of a wiring. Each owns its shape.
  let visited = 0;
  forEachWiringShape(design.library, routes, (net, layer, { x0, y0, x1, y1 }) => {
    const shape = index.add(
      layer,
      x0,
      y0,
      x1,
      y1,
      net,
      ShapeKind.Wire,
      visited < segments.count ? visited : -1,
    );
    index.spacing[shape] = ruled(net, layer).spacing ?? 0;
    shapesOf.get(net)?.push(shape);
    visited++;
  });

  const inspector = new Inspector(design, index);
  const builder = new WiringBuilder().addWiring({ ...routes, segments: { ...segments, count: 0 } });
  const jumpersOf = new Map<number, Jumper[]>();
  const spotsOf = stack.levels
    .slice(1)
    .map((above, level) => new Spots(inspector, segments, stack.levels[level], above, ruled));
  for (const spots of spotsOf) {
    for (const fault of antennas.filter(({ layer }) => layer === spots.level.name)) {
      const [net] = fault.nets;
      const shapes = shapesOf.get(net) ?? [];
      for (const jumper of chooseJumpers(placed, index, spots, shapes, fault)) {
        // Two jumpers of one antenna may be in each other's way. The check then finds what is left.
        if (!spots.isFree(jumper, shapes.find((shape) => index.owner[shape] === jumper.segment) ?? -1))
          continue;
        shapes.push(...spots.draw(jumper));
        jumpersOf.set(jumper.segment, [...(jumpersOf.get(jumper.segment) ?? []), jumper]);
        const [x0, y0] = spots.pointOf(jumper.segment, jumper.low);
        const [x1, y1] = spots.pointOf(jumper.segment, jumper.high);
        builder.addSegment({
          net,
          layer: spots.above.layer,
          x0,
          y0,
          x1,
          y1,
          width: spots.bridgeWidth(jumper.segment),
        });
        builder.addVia({ net, definition: spots.via.definition, x: x0, y: y0 });
        builder.addVia({ net, definition: spots.via.definition, x: x1, y: y1 });
      }
    }
  }
  for (let segment = 0; segment < segments.count; segment++)
    addPieces(builder, routes, segment, jumpersOf.get(segment) ?? []);
  return { routes: builder.build(), count: [...jumpersOf.values()].flat().length };
}

/** Adds what the jumpers, which are in order along it, leave of a segment. */
function addPieces(
  builder: WiringBuilder,
  { segments }: Wiring,
  segment: number,
  jumpers: readonly Jumper[],
): void {
  const { net, layer, x0, y0, x1, y1, width, extension0, extension1 } = segments;
  const horizontal = y0[segment] === y1[segment];
  const from = horizontal ? x0[segment] : y0[segment];
  const to = horizontal ? x1[segment] : y1[segment];
  const cuts = jumpers.flatMap(({ low, high }) => [low, high]);
  const stops = [from, ...(from <= to ? cuts : cuts.reverse()), to];
  for (let at = 0; at < stops.length; at += 2) {
    builder.addSegment({
      net: net[segment],
      layer: layer[segment],
      x0: horizontal ? stops[at] : x0[segment],
      y0: horizontal ? y0[segment] : stops[at],
      x1: horizontal ? stops[at + 1] : x1[segment],
      y1: horizontal ? y1[segment] : stops[at + 1],
      width: width[segment],
      extension0: at === 0 ? extension0[segment] : undefined,
      extension1: at + 2 === stops.length ? extension1[segment] : undefined,
    });
  }
}
