// The metal that the grid is made of, and the metal that it must feed or keep away from.
import {
  boundingRect,
  CellKind,
  cellRect,
  isPlaced,
  MIRROR_Y,
  placedShape,
  rowRect,
  sitsOnRows,
} from '@cellwright/model';
import type { Layer, Library, MasterPin, PlacedDesign, Rect } from '@cellwright/model';
import { CellwrightError } from '@cellwright/kernel';

/** Indices into the special nets. */
export const POWER = 0;
export const GROUND = 1;
export const SUPPLIES = [POWER, GROUND];
/** In place of a supply, for metal that belongs to neither. */
export const FOREIGN = -1;

/** A box of metal. `layer` is an index into `library.layers`. */
export interface Bar extends Rect {
  readonly supply: number;
  readonly layer: number;
}

export function supplyOf({ use }: MasterPin): number {
  return use === 'power' ? POWER : use === 'ground' ? GROUND : FOREIGN;
}

/** The room that metal of that width needs, however long it is. */
export function spacingFor({ spacing = 0, spacingTable }: Layer, width: number): number {
  const rows = spacingTable?.spacings.filter((_, row) => row === 0 || width > spacingTable.widths[row]) ?? [];
  return Math.max(spacing, ...rows.flat());
}

/** The layer and the width of the supply pins that the cells usually have along their bottom edge. */
function railStyle({ masters, layers }: Library): { layer: number; width: number } {
  const votes = new Map<string, { layer: number; width: number; count: number }>();
  for (const master of masters.filter(sitsOnRows))
    for (const { shapes } of master.pins.filter((pin) => supplyOf(pin) !== FOREIGN))
      for (const { layer: name, x0, y0, x1, y1 } of shapes) {
        const layer = layers.findIndex((one) => one.name === name && one.kind === 'routing');
        if (layer < 0 || y0 !== -y1 || x0 > 0 || x1 < master.width) continue;
        const key = `${layer} ${y1}`;
        votes.set(key, { layer, width: y1 - y0, count: (votes.get(key)?.count ?? 0) + 1 });
      }
  // Cells may repeat their rails on a local layer below, which is no layer to carry the current.
  const most = Math.max(...[...votes.values()].map(({ count }) => count));
  const usual = [...votes.values()].filter(({ count }) => 2 * count > most);
  const highest = usual.sort((a, b) => b.layer - a.layer || b.count - a.count).at(0);
  if (highest) return highest;
  throw new CellwrightError({
    code: 'no-rails',
    message:
      'No cell of the library has a supply pin along its bottom edge, so there is nothing for rails to follow.',
    remedy: "Give the cells' LEF file, with pins of USE POWER and USE GROUND.",
  });
}

/** One rail along both edges of every row. Rows that meet share theirs. */
export function railsOf({ design }: PlacedDesign): Bar[] {
  const { layer, width } = railStyle(design.library);
  const edges = design.rows.flatMap((row) => {
    const { x0, y0, x1, y1 } = rowRect(row);
    const isUpright = ((row.orientation ?? 0) & MIRROR_Y) === 0;
    const bottom = isUpright === (design.library.powerAtBottom ?? false) ? POWER : GROUND;
    const along = (y: number, supply: number): Bar => ({
      supply,
      layer,
      x0,
      y0: y - width / 2,
      x1,
      y1: y + width / 2,
    });
    return [along(y0, bottom), along(y1, POWER + GROUND - bottom)];
  });
  const rails: Bar[] = [];
  for (const edge of edges.sort((a, b) => a.y0 - b.y0 || a.supply - b.supply || a.x0 - b.x0)) {
    const last = rails.at(-1);
    if (last?.y0 === edge.y0 && last.supply === edge.supply && edge.x0 <= last.x1)
      rails[rails.length - 1] = { ...last, x1: Math.max(last.x1, edge.x1) };
    else rails.push(edge);
  }
  return rails;
}

/** In pitches: the room round a macro's signal pin that a wire needs to turn in, or to come down by a via. */
const APPROACH = 3;

function approachTo(pin: Bar, { width = 0, pitch = 2 * width }: Layer): Bar {
  const room = APPROACH * pitch;
  return { ...pin, x0: pin.x0 - room, y0: pin.y0 - room, x1: pin.x1 + room, y1: pin.y1 + room };
}

export interface GivenMetal {
  /** For each supply pin of a macro, its boxes on its highest layer. One connection feeds them all. */
  readonly macroPins: Bar[][];
  /** Macros up to their highest layer, the ways to their pins, blockages, and the ports of signals. */
  readonly obstacles: Bar[];
}

export function givenMetal({ design, placement }: PlacedDesign): GivenMetal {
  const { cells, library } = design;
  const metalLayers = library.layers.flatMap(({ name, kind }, index) =>
    kind === 'routing' ? [[name, index] as const] : [],
  );
  const indexOf = new Map(metalLayers);
  const barsOf = (shapes: readonly (Rect & { layer: string })[], supply: number): Bar[] =>
    shapes
      .map((shape) => ({ ...shape, supply, layer: indexOf.get(shape.layer) ?? -1 }))
      .filter(({ layer }) => layer >= 0);
  const highest = (bars: readonly Bar[]): number =>
    bars.reduce((most, { layer }) => Math.max(most, layer), -1);

  const macroPins: Bar[][] = [];
  const obstacles = barsOf(design.obstructions ?? [], FOREIGN);
  for (let cell = 0; cell < cells.count; cell++) {
    if (cells.kind[cell] === CellKind.Standard || !isPlaced(placement, cell)) continue;
    const placed = (shapes: MasterPin['shapes'], supply: number): Bar[] =>
      barsOf(
        shapes.map((shape) => placedShape(design, placement, cell, shape)),
        supply,
      );
    const port = design.ports?.get(cell);
    if (port && !port.specialNet) obstacles.push(...placed(port.shapes, FOREIGN));
    const master = library.masters[cells.master[cell]];
    if (!master) continue;
    const metal = placed([...master.obstructions, ...master.pins.flatMap(({ shapes }) => shapes)], FOREIGN);
    const body = boundingRect([cellRect(design, placement, cell), ...metal]);
    for (const [, layer] of metalLayers)
      if (layer <= highest(metal)) obstacles.push({ ...body, supply: FOREIGN, layer });
    const signals = master.pins.flatMap((pin) => (supplyOf(pin) === FOREIGN ? pin.shapes : []));
    obstacles.push(...placed(signals, FOREIGN).map((pin) => approachTo(pin, library.layers[pin.layer])));
    for (const pin of master.pins.filter((one) => supplyOf(one) !== FOREIGN)) {
      const bars = placed(pin.shapes, supplyOf(pin));
      const top = highest(bars);
      if (bars.length > 0) macroPins.push(bars.filter(({ layer }) => layer === top));
    }
  }
  return { macroPins, obstacles };
}
