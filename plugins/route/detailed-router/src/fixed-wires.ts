import { clamp, DisjointSets, forEachWiringShape, netDegree } from '@cellwright/model';
import type { PlacedDesign, WiringSegments } from '@cellwright/model';
import {
  accessPoint,
  AccessTable,
  forEachContact,
  lowerBound,
  ShapeIndex,
  ShapeKind,
} from '@cellwright/routing';
import type { AccessPoint, MetalStack, PinAccess } from '@cellwright/routing';
import type { EndTable } from './ends.js';

/** A long fixed wire can be met at about this many places. */
const POINTS_ON_A_SEGMENT = 32;

/** The ends of the nets. Pins and fixed wires that are joined already are one end, which is met on those wires. */
export function endsOf(placed: PlacedDesign, stack: MetalStack, access: PinAccess): EndTable {
  const { design } = placed;
  const { fixedWiring, nets } = design;
  if (!fixedWiring) return { netStart: nets.pinStart, access };

  const index = new ShapeIndex(design.die, 16 * stack.pitch);
  const shapesOf = nets.names.map((): number[] => []);
  forEachWiringShape(design.library, fixedWiring, (net, layer, { x0, y0, x1, y1 }) =>
    shapesOf[net].push(index.add(layer, x0, y0, x1, y1, net, ShapeKind.Fixed)),
  );

  const table = new AccessTable();
  const netStart = new Int32Array(nets.count + 1);
  for (const [net, shapes] of shapesOf.entries()) {
    const pieces = new DisjointSets(shapes.length + netDegree(design, net));
    if (shapes.length > 0) forEachContact(placed, index, { net, shapes }, (a, b) => pieces.join(a, b));
    const groups = new Map<number, AccessPoint[]>();
    const add = (part: number, points: readonly AccessPoint[]): unknown =>
      groups.set(pieces.find(part), [...(groups.get(pieces.find(part)) ?? []), ...points]);
    // Segments come first among the shapes of a wiring, so each has the number of its shape.
    for (const [part, shape] of shapes.entries()) {
      const points = shape < fixedWiring.segments.count ? pointsOn(stack, fixedWiring.segments, shape) : [];
      if (points.length > 0) add(part, points);
    }
    const onWires = new Set(groups.keys());
    for (let pin = nets.pinStart[net], part = shapes.length; pin < nets.pinStart[net + 1]; pin++, part++) {
      if (onWires.has(pieces.find(part))) continue;
      const length = access.start[pin + 1] - access.start[pin];
      add(
        part,
        Array.from({ length }, (_, offset) => accessPoint(access, access.start[pin] + offset)),
      );
    }
    for (const points of groups.values()) table.addPin(points);
    netStart[net + 1] = netStart[net] + groups.size;
  }
  return { netStart, access: table.build() };
}

/** The crossings of tracks nearest to a segment, each with a stub to its centre line. */
function pointsOn({ levels, levelOf }: MetalStack, segments: WiringSegments, segment: number): AccessPoint[] {
  const layer = segments.layer[segment];
  if (levelOf[layer] < 0) return [];
  const { xs, ys } = levels[levelOf[layer]];
  const along = (lines: Int32Array, from: number, to: number): [line: number, contact: number][] => {
    const low = Math.min(from, to);
    const high = Math.max(from, to);
    const first = lowerBound(lines, low);
    const end = lowerBound(lines, high + 1);
    const step = Math.ceil((end - first) / POINTS_ON_A_SEGMENT);
    const within = [...lines.subarray(first, end)].filter(
      (_, at) => at % step === 0 || first + at === end - 1,
    );
    const chosen = within.length > 0 ? within : [...lines.subarray(Math.max(0, first - 1), first + 1)];
    return chosen.map((line) => [line, clamp(line, low, high)]);
  };
  return along(xs, segments.x0[segment], segments.x1[segment]).flatMap(([x, contactX]) =>
    along(ys, segments.y0[segment], segments.y1[segment]).map(([y, contactY]) => {
      const cost = Math.abs(x - contactX) + Math.abs(y - contactY);
      return { layer, x, y, pinLayer: layer, contactX, contactY, via: -1, enclosed: 0, cost };
    }),
  );
}
