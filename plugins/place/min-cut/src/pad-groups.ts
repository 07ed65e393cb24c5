import { HypergraphBuilder, LARGEST_PARTITIONED_NET } from '@cellwright/graph';
import { CellKind, netDegree, splitRect } from '@cellwright/model';
import type { CellCentres } from '@cellwright/model';
import type { Bisections, Block } from '@cellwright/graph';
import { growClusters } from './grow.js';

/** South, north, west and east, in the order in which their strips are cut off: an axis, and which end of it. */
const SIDES = [
  { axis: 1, end: 0 },
  { axis: 1, end: 1 },
  { axis: 0, end: 0 },
  { axis: 0, end: 1 },
] as const;

/** The four sides share this much of the cells between them, and the middle has the rest. */
const SIDES_SHARE = 0.8;

/**
 * A group is grown from the pads of each side, and gets a strip along it. The rest get the middle. Each strip is then
 * cut off by the partitioner, from that start, with the other groups in their places as terminals.
 */
export function padGroups(centres: CellCentres, whole: Block, bisections: Bisections): Block[] {
  const grown = growFromPads(centres, whole);
  for (const { cells, rect } of grown) if (cells.length > 0) centres.gather(cells, rect);
  const strips: Block[] = [];
  let middle = whole;
  SIDES.forEach(({ axis, end }, side) => {
    const isGrown = new Set(grown[side].cells);
    const own = middle.cells.filter((cell) => isGrown.has(cell));
    const others = middle.cells.filter((cell) => !isGrown.has(cell));
    if (own.length === 0 || others.length === 0) return;
    const share = centres.areaOf(own) / centres.areaOf(middle.cells) || 0.5;
    const slice = { axis, share: end ? 1 - share : share };
    const halves = bisections.cut(middle, { cells: end ? own : others }, slice);
    strips.push(halves[end]);
    middle = halves[1 - end];
  });
  return [...strips, middle];
}

/** The four sides' groups, each as large as the share of the nets to pads that go there, and then the middle. */
function growFromPads(centres: CellCentres, whole: Block): Block[] {
  const { design, supply } = centres;
  const { cells, nets, pins } = design;
  const count = whole.cells.length;
  const vertexOf = new Int32Array(cells.count).fill(-1);
  whole.cells.forEach((cell, vertex) => (vertexOf[cell] = vertex));
  const attraction = SIDES.map(() => 0);
  const builder = new HypergraphBuilder();
  for (let net = 0; net < nets.count; net++) {
    if (netDegree(design, net) > LARGEST_PARTITIONED_NET) continue;
    const members = new Set<number>();
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
      const cell = pins.cell[pin];
      const side = cells.fixed[cell] && cells.kind[cell] !== CellKind.Macro ? sideOf(centres, pin) : -1;
      if (side >= 0) attraction[side] += nets.weight[net];
      if (side >= 0 || vertexOf[cell] >= 0) members.add(side >= 0 ? count + side : vertexOf[cell]);
    }
    builder.addEdge([...members], nets.weight[net]);
  }
  const weights = new Float64Array(count + SIDES.length).map((_, at) =>
    at < count ? centres.area[whole.cells[at]] : 0,
  );
  const fixed = new Int32Array(weights.length).map((_, vertex) => Math.max(-1, vertex - count));
  let left = centres.areaOf(whole.cells);
  // The middle has no target: it gets what is left over.
  const allAttraction = attraction.reduce((sum, pull) => sum + pull) || 1;
  const targets = [...attraction.map((pull) => (SIDES_SHARE * left * pull) / allAttraction), 0];
  const part = growClusters(builder.build(weights), fixed, targets);
  const groups = targets.map((_, group) => whole.cells.filter((_, vertex) => part[vertex] === group));

  let middle = whole.rect;
  const strips = SIDES.map(({ axis, end }, side): Block => {
    const share = centres.areaOf(groups[side]) / left || 0;
    left -= centres.areaOf(groups[side]);
    const parts = splitRect(middle, axis, supply.cutAt(middle, axis, end ? 1 - share : share));
    middle = parts[1 - end];
    return { cells: groups[side], rect: parts[end] };
  });
  return [...strips, { cells: groups[SIDES.length], rect: middle }];
}

/** The side of the core that the pin is nearest to, or -1 while it is unplaced. */
function sideOf({ pinAt, supply: { core } }: CellCentres, pin: number): number {
  const [x, y] = [pinAt[0](pin), pinAt[1](pin)];
  const distances = [y - core.y0, core.y1 - y, x - core.x0, core.x1 - x];
  return distances.indexOf(Math.min(...distances));
}
