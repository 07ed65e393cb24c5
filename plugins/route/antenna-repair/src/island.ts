import { DisjointSets, netDegree } from '@cellwright/model';
import type { MetalFault, PlacedDesign, Rect } from '@cellwright/model';
import { forEachContact } from '@cellwright/routing';
import type { ShapeIndex } from '@cellwright/routing';
import type { Jumper, Spots } from './spots.js';

/** The share of the limit that a repaired gate may reach, for the metal is only estimated here. */
const SAFETY = 0.9;

/** A part of the island between possible jumpers. */
interface Part {
  /** As its share of the island's metal on the layer. */
  metal: number;
  gateArea: number;
  hasDiffusion: boolean;
}

/**
 * The fewest jumpers, near enough, that bring every gate of an antenna within its limit, or none if no jumpers can.
 * It starts with one at every free place, and takes away each that the gates can do without.
 */
export function chooseJumpers(
  placed: PlacedDesign,
  index: ShapeIndex,
  spots: Spots,
  netShapes: readonly number[],
  { nets: [net], antenna }: MetalFault,
): Jumper[] {
  if (!antenna) return [];
  const { design } = placed;
  const { layer } = spots.level;
  const shapes = netShapes.filter((shape) => index.layer[shape] <= layer);
  const pinPart = (pin: number): number => shapes.length + pin - design.nets.pinStart[net];
  const joined = new DisjointSets(shapes.length + netDegree(design, net));
  const contacts: [a: number, b: number, place: Rect][] = [];
  forEachContact(placed, index, { net, shapes, topLayer: layer }, (a, b, place) => {
    joined.join(a, b);
    contacts.push([a, b, place]);
  });
  const island = joined.find(pinPart(antenna.pins[0]));

  // Each shape is one part, or one more for each jumper on it.
  const parts: Part[] = [];
  const firstPart: number[] = [];
  const jumpersOn: Jumper[][] = [];
  const rules = design.library.layers[layer].antennas ?? [];
  const byArea = rules.every(({ measure }) => measure === 'area');
  for (const [at, shape] of shapes.entries()) {
    const counts = index.layer[shape] === layer && joined.find(at) === island;
    const segment = index.owner[shape];
    const jumpers = counts && segment >= 0 ? spots.find(segment, shape) : [];
    const { x0, y0, x1, y1 } = index.rect(shape);
    const horizontal = jumpers.length === 0 || spots.isHorizontal(segment);
    const breadth = horizontal ? y1 - y0 : x1 - x0;
    const cuts = [
      horizontal ? x0 : y0,
      ...jumpers.map(({ low, high }) => (low + high) / 2),
      horizontal ? x1 : y1,
    ];
    firstPart.push(parts.length);
    jumpersOn.push(jumpers);
    for (let cut = 1; cut < cuts.length; cut++) {
      const length = cuts[cut] - cuts[cut - 1];
      parts.push({
        metal: counts ? (byArea ? length * breadth : length + breadth) : 0,
        gateArea: 0,
        hasDiffusion: false,
      });
    }
  }
  for (let pin = design.nets.pinStart[net]; pin < design.nets.pinStart[net + 1]; pin++) {
    const master = design.library.masters[design.cells.master[design.pins.cell[pin]]];
    const { gateArea = 0, diffusionArea = 0 } = master?.pins[design.pins.masterPin[pin]] ?? {};
    firstPart.push(parts.length);
    jumpersOn.push([]);
    parts.push({
      metal: 0,
      gateArea: joined.find(pinPart(pin)) === island ? gateArea : 0,
      hasDiffusion: diffusionArea > 0,
    });
  }

  const groups = new DisjointSets(parts.length);
  const sum = (a: Part, b: Part): Part => ({
    metal: a.metal + b.metal,
    gateArea: a.gateArea + b.gateArea,
    hasDiffusion: a.hasDiffusion || b.hasDiffusion,
  });
  const whole = parts.reduce(sum);
  const merge = (a: number, b: number): void => {
    const merged = sum(parts[groups.find(a)], parts[groups.find(b)]);
    if (groups.join(a, b)) parts[groups.find(a)] = merged;
  };
  const partAt = (at: number, place: Rect): number =>
    firstPart[at] +
    jumpersOn[at].filter(({ segment, low }) => (spots.isHorizontal(segment) ? place.x0 : place.y0) > low)
      .length;
  for (const [a, b, place] of contacts) merge(partAt(a, place), partAt(b, place));

  const bareLimit = Math.min(antenna.limit, ...rules.map(({ limits }) => limits[0][1]));
  const isSafe = ({ metal, gateArea, hasDiffusion }: Part): boolean =>
    gateArea === 0 ||
    (antenna.ratio * (metal / whole.metal) * whole.gateArea) / gateArea <=
      SAFETY * (hasDiffusion ? antenna.limit : bareLimit);
  if (!parts.every((part, at) => groups.find(at) !== at || isSafe(part))) return [];
  return jumpersOn.flatMap((jumpers, at) =>
    jumpers.filter((_, offset) => {
      const before = groups.find(firstPart[at] + offset);
      const after = groups.find(firstPart[at] + offset + 1);
      const needed = before !== after && !isSafe(sum(parts[before], parts[after]));
      if (!needed) merge(before, after);
      return needed;
    }),
  );
}
